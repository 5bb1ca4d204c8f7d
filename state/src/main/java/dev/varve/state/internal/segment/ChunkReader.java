package dev.varve.state.internal.segment;

import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.List;

/** Reads what an {@link ActivityCursor} would, a chunk at a time and without properties. */
public final class ChunkReader {
    private final StripeReader[] readers;
    private final IntHeapPriorityQueue queue;

    ChunkReader(List<StripeReader> all) {
        readers = all.toArray(new StripeReader[0]);
        queue = StripeReader.started(readers);
    }

    /** Appends activities until the chunk is full. Returns false if they ended first. */
    public boolean fill(ActivityChunk chunk) {
        while (!chunk.isFull()) {
            if (queue.isEmpty()) {
                return false;
            }
            int first = queue.dequeueInt();
            long limit = queue.isEmpty() ? Long.MAX_VALUE : readers[queue.firstInt()].pair();
            if (readers[first].moveRun(chunk, limit)) {
                queue.enqueue(first);
            } else {
                readers[first].release();
            }
        }
        return true;
    }
}
