package dev.varve.ingestjob.statetopic;

import static java.util.Objects.requireNonNull;

import dev.varve.state.StoreException;
import dev.varve.state.internal.storage.ScratchFolder;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbered queues of byte arrays. Once they take some size together, further items wait in a temporary file. */
final class SpillingQueues implements AutoCloseable {
    private final long maxBytes;
    private final Map<Integer, Deque<Item>> queues = new HashMap<>();
    private long bytes;
    private long spilled;
    private @Nullable ScratchFolder scratch;
    private @Nullable RandomAccessFile file;

    private sealed interface Item {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record InHeap(byte[] bytes) implements Item {}

    private record InFile(long offset, int length) implements Item {}

    SpillingQueues(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    void add(int queue, byte[] item) {
        queues.computeIfAbsent(queue, number -> new ArrayDeque<>())
                .add(bytes + item.length > maxBytes ? spill(item) : keep(item));
    }

    /** Null if the queue is empty. */
    byte @Nullable [] poll(int queue) {
        Deque<Item> items = queues.get(queue);
        Item next = items == null ? null : items.poll();
        if (next instanceof InHeap kept) {
            bytes -= kept.bytes.length;
            return kept.bytes;
        }
        return next instanceof InFile place ? read(place) : null;
    }

    @Override
    public void close() {
        try (ScratchFolder folder = scratch) {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private Item keep(byte[] item) {
        bytes += item.length;
        return new InHeap(item);
    }

    private Item spill(byte[] item) {
        try {
            if (file == null) {
                scratch = ScratchFolder.temporary();
                file = new RandomAccessFile(scratch.newPath().toFile(), "rw");
            }
            long end = file.length();
            file.seek(end);
            file.write(item);
            spilled++;
            return new InFile(end, item.length);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private byte[] read(InFile place) {
        try {
            byte[] item = new byte[place.length];
            requireNonNull(file).seek(place.offset);
            file.readFully(item);
            if (--spilled == 0) {
                file.setLength(0);
            }
            return item;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static StoreException failure(IOException cause) {
        return StoreException.failed("keep records for the state topic in a temporary folder", cause);
    }
}
