package dev.varve.algorithms.batch;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Arcs in compressed sparse row form: those of row {@code r} are at {@code [starts[r], starts[r + 1])}.
 *
 * @param ends the row at each arc's other end
 * @param lanes the mask of the lanes that hold each arc; the array may be longer than {@code ends}
 * @param weights null if all weights are 1, or the layout has none
 */
public record Arcs(int[] starts, int[] ends, long[] lanes, double @Nullable [] weights) {
    private static final int LONG_ROW = 6;

    /** For a batch whose arcs are held elsewhere. */
    static final Arcs NONE = new Arcs(new int[0], new int[0], new long[0], null);

    public double weight(int arc) {
        return weights == null ? 1 : weights[arc];
    }

    public int count(int row) {
        return starts[row + 1] - starts[row];
    }

    /** Whether rows have many arcs on average. Those of sparse graphs, such as roads, mostly reach rows nearby. */
    public boolean hasLongRows() {
        return ends.length >= LONG_ROW * (long) starts.length;
    }

    /** The reverse of each arc whose end is wanted, without weights. */
    public Arcs reversedWhere(IntPredicate wanted) {
        int[] firsts = new int[starts.length];
        Arrays.stream(ends).filter(wanted).forEach(end -> firsts[end + 1]++);
        Arrays.parallelPrefix(firsts, Integer::sum);
        int size = firsts[firsts.length - 1];
        Arcs reversed = new Arcs(firsts, new int[size], new long[size], null);
        int[] next = firsts.clone();
        for (int row = 0; row + 1 < starts.length && size > 0; row++) {
            for (int arc = starts[row]; arc < starts[row + 1]; arc++) {
                if (wanted.test(ends[arc])) {
                    reversed.ends[next[ends[arc]]] = row;
                    reversed.lanes[next[ends[arc]]++] = lanes[arc];
                }
            }
        }
        return reversed;
    }

    /** Cuts rows {@code [from, to)} into pieces of about equal work, and returns their bounds. */
    public int[] split(int from, int to, int arcsPerPiece) {
        IntArrayList bounds = IntArrayList.of(from);
        for (int row = from, first = from; row < to; row++) {
            if (row + 1 == to || starts[row + 1] - starts[first] + (row - first) >= arcsPerPiece) {
                first = row + 1;
                bounds.add(first);
            }
        }
        return bounds.toIntArray();
    }
}
