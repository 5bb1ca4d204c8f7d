package dev.varve.state.internal.replay;

import java.lang.ref.SoftReference;
import org.jspecify.annotations.Nullable;

/**
 * Arrays that hold the intervals of many {@link AdjacencyTile}s. A large array is allocated once and never copied by the garbage
 * collector, which makes a full cache several times cheaper to fill.
 */
final class TileSpace {
    final int[] others;
    final long[] from;
    final long[] until;
    private long @Nullable [] addedAt;
    private int @Nullable [] labels;
    private double @Nullable [] weights;
    private int used;

    /** Room for a tile, from an index on. */
    record Room(TileSpace space, int start) {}

    /** Hands out room in one space after another. Each is as large as all before it, up to a limit. */
    static final class Allocator {
        private static final int MAX_ENTRIES = (1 << 21) - 8;

        /** The arrays of a space take at most one in this many bytes of the heap. */
        private static final int HEAP_SHARE = 64;

        private static final int BYTES_PER_ENTRY = 40;

        private SoftReference<@Nullable TileSpace> current = new SoftReference<>(null);
        private long handedOut;

        synchronized Room reserve(int entries) {
            TileSpace space = current.get();
            if (space == null || space.others.length - space.used < entries) {
                long limit = Math.min(MAX_ENTRIES, Runtime.getRuntime().maxMemory() / HEAP_SHARE / BYTES_PER_ENTRY);
                space = new TileSpace((int) Math.max(entries, Math.min(limit, handedOut)));
                current = new SoftReference<>(space);
            }
            handedOut += entries;
            space.used += entries;
            return new Room(space, space.used - entries);
        }
    }

    private TileSpace(int entries) {
        others = new int[entries];
        from = new long[entries];
        until = new long[entries];
    }

    /** Room that no other tile shares. */
    static Room alone(int entries) {
        return new Room(new TileSpace(entries), 0);
    }

    synchronized long[] addedAt() {
        addedAt = addedAt == null ? new long[others.length] : addedAt;
        return addedAt;
    }

    synchronized int[] labels() {
        labels = labels == null ? new int[others.length] : labels;
        return labels;
    }

    synchronized double[] weights() {
        weights = weights == null ? new double[others.length] : weights;
        return weights;
    }
}
