package dev.varve.state.internal.segment;

import java.util.Arrays;

/** Sorts row numbers by integer keys, stably, so that sorting by one key after another sorts by all. */
public final class RowSorter {
    private static final int MAX_BITS = 11;

    private RowSorter() {}

    public static int[] identity(int count) {
        int[] rows = new int[count];
        Arrays.setAll(rows, row -> row);
        return rows;
    }

    /** A radix sort with as many passes as the keys' range needs. It may reuse {@code rows}. */
    public static int[] sort(int[] rows, int[] keys) {
        int min = Integer.MAX_VALUE;
        int max = Integer.MIN_VALUE;
        for (int row : rows) {
            min = Math.min(min, keys[row]);
            max = Math.max(max, keys[row]);
        }
        if (min >= max) {
            return rows;
        }
        int bits = Integer.SIZE - Integer.numberOfLeadingZeros(max - min);
        int passes = (bits + MAX_BITS - 1) / MAX_BITS;
        int width = (bits + passes - 1) / passes;
        int mask = (1 << width) - 1;
        int[] from = rows;
        int[] to = new int[rows.length];
        for (int shift = 0; shift < bits; shift += width) {
            scatter(from, keys, min, shift, mask, starts(from, keys, min, shift, mask), to);
            int[] spare = from;
            from = to;
            to = spare;
        }
        return from;
    }

    private static int[] starts(int[] rows, int[] keys, int min, int shift, int mask) {
        int[] starts = new int[mask + 2];
        for (int row : rows) {
            starts[((keys[row] - min) >>> shift & mask) + 1]++;
        }
        for (int i = 1; i < starts.length; i++) {
            starts[i] += starts[i - 1];
        }
        return starts;
    }

    private static void scatter(int[] rows, int[] keys, int min, int shift, int mask, int[] starts, int[] to) {
        for (int row : rows) {
            to[starts[(keys[row] - min) >>> shift & mask]++] = row;
        }
    }
}
