package dev.varve.state.internal.replay;

import java.util.Arrays;

/**
 * Counts how many of some times lie before a given one. This runs for every activity, on unpredictable times, so a table of
 * buckets replaces a binary search and its mispredicted branches.
 */
final class SortedTimes {
    /** There are about this many buckets for each time, so that few buckets hold one. */
    private static final int SPARSITY_BITS = 6;

    private static final int MAX_BUCKET_BITS = 16;

    /** Ends with the sentinel {@link Long#MAX_VALUE}. */
    private final long[] times;

    private final int shift;
    private final long firstBucket;
    private final int lastBucket;
    private final char[] before;

    /** @param sorted at most {@link Spans#MAX_SNAPSHOTS} */
    SortedTimes(long[] sorted) {
        times = Arrays.copyOf(sorted, sorted.length + 1);
        times[sorted.length] = Long.MAX_VALUE;
        int bits =
                Math.min(MAX_BUCKET_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(sorted.length) + SPARSITY_BITS);
        long span = times[Math.max(0, sorted.length - 1)] - times[0];
        // At least 2, so that no difference of buckets overflows.
        shift = Math.max(2, Long.SIZE - Long.numberOfLeadingZeros(span) - bits);
        firstBucket = (times[0] >> shift) - 1;
        lastBucket = (1 << bits) + 2;
        before = new char[lastBucket + 2];
        for (int i = 0; i < sorted.length; i++) {
            Arrays.fill(
                    before,
                    bucketOf(times[i]) + 1,
                    i + 1 < sorted.length ? bucketOf(times[i + 1]) + 1 : before.length,
                    (char) (i + 1));
        }
    }

    int countBefore(long time) {
        int bucket = bucketOf(time);
        int count = before[bucket];
        return times[count] < time ? search(count + 1, before[bucket + 1], time) : count;
    }

    private int search(int from, int to, long time) {
        int low = from;
        for (int high = to; low < high; ) {
            int middle = (low + high) >>> 1;
            if (times[middle] < time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Clamped without a branch. */
    private int bucketOf(long time) {
        long bucket = (time >> shift) - firstBucket;
        long beyond = (bucket & ~(bucket >> 63)) - lastBucket;
        return (int) (lastBucket + (beyond & (beyond >> 63)));
    }
}
