package dev.varve.state.internal.storage;

import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;

/** An immutable file that any thread may read at any offset. */
public interface StoredFile {
    /** The file as messages name it. */
    String name();

    long length();

    /** Copies so many bytes from an offset to the start of {@code into}. */
    void read(long offset, byte[] into, int count);

    /** This file, with the bytes that are read from it added to a counter. */
    default StoredFile counting(LongAdder counter) {
        StoredFile file = this;
        return new StoredFile() {
            @Override
            public String name() {
                return file.name();
            }

            @Override
            public long length() {
                return file.length();
            }

            @Override
            public void read(long offset, byte[] into, int count) {
                counter.add(count);
                file.read(offset, into, count);
            }
        };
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
