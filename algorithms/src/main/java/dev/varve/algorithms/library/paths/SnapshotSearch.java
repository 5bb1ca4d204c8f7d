package dev.varve.algorithms.library.paths;

import dev.varve.algorithms.batch.Arcs;
import java.util.Arrays;

/**
 * Breadth-first search on one thread, in arrays that are reused. A large level only sets a bit for each target, without asking
 * whether it is new, and the next level is read from those bits in order of row.
 */
final class SnapshotSearch {
    /** A level with a row for every this many words of the bit set is large. */
    private static final int WORDS_PER_ROW = 16;

    private static final int ROWS_AT_ONCE = 64;

    private int[] starts = {};
    private int[] ends = {};
    private long[] reached = {};
    private long[] before = {};
    private int[] queue = {};
    private int size;

    /** Undefined for a row that was not reached. */
    private int[] hops = {};

    void run(Arcs arcs, int rows, int source) {
        starts = arcs.starts();
        ends = arcs.ends();
        if (hops.length < rows) {
            hops = new int[rows + rows / 8];
            queue = new int[hops.length];
            reached = new long[hops.length / Long.SIZE + 1];
            before = new long[reached.length];
        }
        Arrays.fill(reached, 0);
        reached[source >>> 6] = 1L << source;
        hops[source] = 0;
        queue[0] = source;
        size = 1;
        for (int from = 0, level = 1; from < size; level++) {
            int to = size;
            if ((long) (to - from) * WORDS_PER_ROW >= reached.length) {
                expandLarge(from, to, level);
            } else {
                expandSmall(from, to, level);
            }
            from = to;
        }
    }

    /** NaN if the row was not reached. */
    double hops(int row) {
        return (reached[row >>> 6] >>> row & 1) == 0 ? Double.NaN : hops[row];
    }

    private void expandSmall(int from, int to, int level) {
        for (int i = from; i < to; i++) {
            for (int arc = starts[queue[i]], stop = starts[queue[i] + 1]; arc < stop; arc++) {
                int target = ends[arc];
                if ((reached[target >>> 6] >>> target & 1) == 0) {
                    reached[target >>> 6] |= 1L << target;
                    hops[target] = level;
                    queue[size++] = target;
                }
            }
        }
    }

    private void expandLarge(int from, int to, int level) {
        System.arraycopy(reached, 0, before, 0, reached.length);
        for (int i = from; i < to; i += ROWS_AT_ONCE) {
            mark(i, Math.min(to, i + ROWS_AT_ONCE));
        }
        for (int word = 0; word < reached.length; word += ROWS_AT_ONCE) {
            enqueue(word, Math.min(reached.length, word + ROWS_AT_ONCE), level);
        }
    }

    private void mark(int from, int to) {
        for (int i = from; i < to; i++) {
            for (int arc = starts[queue[i]], stop = starts[queue[i] + 1]; arc < stop; arc++) {
                reached[ends[arc] >>> 6] |= 1L << ends[arc];
            }
        }
    }

    private void enqueue(int fromWord, int toWord, int level) {
        int count = size;
        for (int word = fromWord; word < toWord; word++) {
            for (long fresh = reached[word] & ~before[word]; fresh != 0; fresh &= fresh - 1) {
                int row = word * Long.SIZE + Long.numberOfTrailingZeros(fresh);
                hops[row] = level;
                queue[count++] = row;
            }
        }
        size = count;
    }
}
