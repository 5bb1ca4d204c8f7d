package dev.varve.ingestjob.statetopic;

import dev.varve.state.internal.storage.ScratchFolder;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** A queue of byte arrays. Beyond some size they wait in a temporary file. */
final class SpillingQueue implements AutoCloseable {
    private final long maxBytes;
    private final Deque<byte[]> heap = new ArrayDeque<>();
    private long bytes;
    private @Nullable ScratchFolder scratch;
    private @Nullable RandomAccessFile file;
    private long readAt;
    private long writeAt;

    SpillingQueue(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    void add(byte[] item) throws IOException {
        if (readAt == writeAt && bytes < maxBytes) {
            heap.add(item);
            bytes += item.length;
            return;
        }
        if (file == null) {
            scratch = ScratchFolder.temporary();
            file = new RandomAccessFile(scratch.newPath().toFile(), "rw");
        }
        file.seek(writeAt);
        file.write(ByteBuffer.allocate(Integer.BYTES + item.length)
                .putInt(item.length)
                .put(item)
                .array());
        writeAt = file.getFilePointer();
    }

    /** Null if the queue is empty. */
    byte @Nullable [] poll() throws IOException {
        byte[] item = heap.poll();
        if (item != null) {
            bytes -= item.length;
        } else if (file != null && readAt < writeAt) {
            file.seek(readAt);
            item = new byte[file.readInt()];
            file.readFully(item);
            readAt = file.getFilePointer();
            if (readAt == writeAt) {
                file.setLength(0);
                readAt = 0;
                writeAt = 0;
            }
        }
        return item;
    }

    @Override
    public void close() throws IOException {
        try (ScratchFolder folder = scratch) {
            if (file != null) {
                file.close();
            }
        }
    }
}
