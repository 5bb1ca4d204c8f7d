package dev.varve.state.internal.segment;

import java.util.Arrays;

/** Row numbers that are sorted again and again by stable radix sorts, in arrays that are reused. */
final class StripeOrder {
    private static final int ROWS_AT_ONCE = 512;
    private static final int MIN_BITS = 8;

    int[] rows = {};
    int size;
    private int[] sorted = {};
    private int[] starts = {};

    /** Empties the order, with room for this many rows. */
    void clear(int capacity) {
        if (rows.length <= capacity) {
            rows = new int[Math.max(capacity + 1, rows.length + rows.length / 2)];
            sorted = new int[rows.length];
        }
        size = 0;
    }

    /** Sorts by keys from {@code min} to {@code max}. A pass has about as many buckets as there are rows, at most. */
    void sortBy(int[] keys, int min, int max) {
        int bits = Integer.SIZE - Integer.numberOfLeadingZeros(max - min);
        int maxWidth = Math.max(MIN_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(size));
        int passes = (bits + maxWidth - 1) / maxWidth;
        for (int pass = 0; pass < passes && size > 1; pass++) {
            int width = (bits + passes - 1) / passes;
            sortByDigit(keys, min, pass * width, (1 << width) - 1);
        }
    }

    private void sortByDigit(int[] keys, int min, int shift, int mask) {
        starts = starts.length < mask + 2 ? new int[mask + 2] : starts;
        Arrays.fill(starts, 0, mask + 2, 0);
        for (int from = 0; from < size; from += ROWS_AT_ONCE) {
            count(keys, min, shift, mask, from, Math.min(size, from + ROWS_AT_ONCE));
        }
        accumulate(starts, mask + 1);
        for (int from = 0; from < size; from += ROWS_AT_ONCE) {
            scatter(keys, min, shift, mask, from, Math.min(size, from + ROWS_AT_ONCE));
        }
        int[] spare = rows;
        rows = sorted;
        sorted = spare;
    }

    private void count(int[] keys, int min, int shift, int mask, int from, int to) {
        for (int i = from; i < to; i++) {
            starts[((keys[rows[i]] - min) >>> shift & mask) + 1]++;
        }
    }

    private static void accumulate(int[] counts, int length) {
        for (int i = 0, sum = 0; i < length; i++) {
            sum += counts[i];
            counts[i] = sum;
        }
    }

    private void scatter(int[] keys, int min, int shift, int mask, int from, int to) {
        for (int i = from; i < to; i++) {
            sorted[starts[(keys[rows[i]] - min) >>> shift & mask]++] = rows[i];
        }
    }
}
