package dev.varve.algorithms.library.paths;

import java.util.Arrays;

/**
 * A monotone priority queue of rows by distance: a ring of buckets, as in Dial (1969). If no arc is lighter than a bucket is wide,
 * the order within a bucket does not matter. Otherwise a binary heap orders the current bucket. It also holds the distances beyond
 * the ring. A row may be in the queue several times.
 */
final class BucketQueue {
    private static final int BUCKETS = 1 << 12;

    private final int[][] ring = new int[BUCKETS][0];
    private final int[] sizes = new int[BUCKETS];

    /** A bit for each bucket that may hold rows. */
    private final long[] occupied = new long[BUCKETS / Long.SIZE];

    private final DistanceHeap heap = new DistanceHeap();
    private double[] distances = {};
    private double scale;
    private boolean narrow;
    private long current;

    /** How many of the current bucket's rows have been taken. */
    private int taken;

    /** Chooses the buckets' width for arcs whose weights lie in a range. */
    void fit(double minWeight, double maxWeight) {
        double width = Math.max(minWeight, maxWeight / (BUCKETS - 2));
        narrow = width == minWeight;
        scale = width == 0 ? 1 : 1 / width;
    }

    /** Starts a search on these distances. The queue must be empty. */
    void start(double[] known) {
        distances = known;
        current = 0;
    }

    /** Adds a row at its present distance, which must not be below that of the last row taken. */
    void add(int row) {
        long bucket = (long) (distances[row] * scale);
        if (bucket - current >= BUCKETS || (!narrow && bucket <= current)) {
            heap.add(row, distances[row]);
            return;
        }
        int slot = (int) Math.max(bucket, current) & (BUCKETS - 1);
        if (sizes[slot] == ring[slot].length) {
            ring[slot] = Arrays.copyOf(ring[slot], Math.max(16, 2 * sizes[slot]));
        }
        ring[slot][sizes[slot]++] = row;
        occupied[slot >>> 6] |= 1L << slot;
    }

    /** Takes some rows that are nearest, and whose order does not matter. Returns their number, which is 0 only at the end. */
    int take(int[] into) {
        int count = 0;
        if (taken == sizes[(int) current & (BUCKETS - 1)]) {
            into[0] = takeElsewhere();
            if (into[0] < 0) {
                return 0;
            }
            count = 1;
        }
        int slot = (int) current & (BUCKETS - 1);
        while (count < into.length && taken < sizes[slot]) {
            into[count++] = ring[slot][taken++];
        }
        return count;
    }

    /** Takes a nearest row outside the current bucket, or returns -1 if there is none. */
    private int takeElsewhere() {
        clearCurrent();
        long inHeap = heap.isEmpty() ? Long.MAX_VALUE : (long) (heap.nearest() * scale);
        if (inHeap <= current) {
            return heap.take();
        }
        long next = Math.min(inHeap, nextInRing());
        if (next == Long.MAX_VALUE) {
            return -1;
        }
        current = next;
        int slot = (int) current & (BUCKETS - 1);
        if (narrow && sizes[slot] > 0) {
            return ring[slot][taken++];
        }
        for (int i = 0; i < sizes[slot]; i++) {
            heap.add(ring[slot][i], distances[ring[slot][i]]);
        }
        clearCurrent();
        return heap.take();
    }

    private void clearCurrent() {
        int slot = (int) current & (BUCKETS - 1);
        sizes[slot] = 0;
        occupied[slot >>> 6] &= ~(1L << slot);
        taken = 0;
    }

    private long nextInRing() {
        for (long bucket = current + 1; bucket < current + BUCKETS; bucket = (bucket | (Long.SIZE - 1)) + 1) {
            long later = occupied[((int) bucket & (BUCKETS - 1)) >>> 6] >>> bucket;
            if (later != 0) {
                return bucket + Long.numberOfTrailingZeros(later);
            }
        }
        return Long.MAX_VALUE;
    }
}
