package dev.varve.state.internal.replay;

import java.util.Arrays;

/**
 * Counts how many of a few times lie before a given one. This runs for every activity, on unpredictable times, so a
 * table of buckets replaces a binary search and its mispredicted branches.
 */
final class SortedTimes {
    private static final int BUCKET_BITS = 10;
    private static final int LAST_BUCKET = (1 << BUCKET_BITS) + 1;

    /** Ends with the sentinel {@link Long#MAX_VALUE}. */
    private final long[] times;

    private final int shift;
    private final long firstBucket;
    private final byte[] before = new byte[LAST_BUCKET + 1];

    /** @param sorted at most {@link Lanes#MAX_LANES} */
    SortedTimes(long[] sorted) {
        times = Arrays.copyOf(sorted, sorted.length + 1);
        times[sorted.length] = Long.MAX_VALUE;
        long span = times[Math.max(0, sorted.length - 1)] - times[0];
        // At least 1, so that no difference of buckets overflows.
        shift = Math.max(1, Long.SIZE - Long.numberOfLeadingZeros(span) - BUCKET_BITS);
        firstBucket = times[0] >> shift;
        for (int bucket = 0, count = 0; bucket <= LAST_BUCKET; bucket++) {
            while (count < sorted.length && bucketOf(times[count]) < bucket) {
                count++;
            }
            before[bucket] = (byte) count;
        }
    }

    int countBefore(long time) {
        int count = before[bucketOf(time)];
        while (times[count] < time) {
            count++;
        }
        return count;
    }

    /** Clamped without a branch. */
    private int bucketOf(long time) {
        long bucket = (time >> shift) - firstBucket;
        long beyond = (bucket & ~(bucket >> 63)) - LAST_BUCKET;
        return (int) (LAST_BUCKET + (beyond & (beyond >> 63)));
    }
}
