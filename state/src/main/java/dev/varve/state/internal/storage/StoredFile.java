package dev.varve.state.internal.storage;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;

/** An immutable file that any thread may read at any offset. */
public interface StoredFile {
    /** The file's name for messages. */
    String name();

    long length();

    /** Copies {@code count} bytes from an offset to the start of {@code into}. */
    void read(long offset, byte[] into, int count);

    /** A view of this file that adds the number of bytes read to a counter. */
    default StoredFile counting(LongAdder counter) {
        return new Counting(name(), length(), this, counter);
    }

    /** See {@link #counting}. */
    record Counting(String name, long length, StoredFile file, LongAdder counter) implements StoredFile {
        @Override
        public void read(long offset, byte[] into, int count) {
            counter.add(count);
            file.read(offset, into, count);
        }
    }

    /** Implements {@link #read} for a file that is held in chunks of equal size. */
    static void readChunks(IntFunction<ByteBuffer> chunks, int chunkBytes, long offset, byte[] into, int count) {
        for (int done = 0; done < count; ) {
            int within = (int) ((offset + done) % chunkBytes);
            int step = Math.min(count - done, chunkBytes - within);
            chunks.apply((int) ((offset + done) / chunkBytes)).get(within, into, done, step);
            done += step;
        }
    }

    default boolean hasSameBytes(StoredFile other) {
        byte[] own = new byte[1 << 16];
        byte[] theirs = new byte[own.length];
        boolean same = length() == other.length();
        for (long offset = 0; same && offset < length(); offset += own.length) {
            int count = (int) Math.min(own.length, length() - offset);
            read(offset, own, count);
            other.read(offset, theirs, count);
            same = Arrays.equals(own, theirs);
        }
        return same;
    }
}
