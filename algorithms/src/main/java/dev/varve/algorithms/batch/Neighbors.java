package dev.varve.algorithms.batch;

import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The undirected simple graph of a {@code BOTH_WAYS} batch: each own row's neighbours once, and no loops.
 *
 * @param mutual for each arc, the lanes in which the graph has both directions
 */
public record Neighbors(Arcs arcs, long[] mutual) {

    /** At most: an end and two masks, under both of its ends. */
    public static final int BYTES_PER_EDGE = 2 * (Integer.BYTES + 2 * Long.BYTES);

    private interface Visitor {
        void visit(int end, long any, long both);
    }

    public static Neighbors of(Batch batch, WorkerPool workers) {
        int[] starts = new int[batch.rows() + 1];
        workers.forOwnRows(batch, row -> merge(batch, row, (end, any, both) -> starts[row + 1]++));
        Arrays.parallelPrefix(starts, Math::addExact);
        Arcs arcs = new Arcs(starts, new int[starts[batch.rows()]], new long[starts[batch.rows()]], null);
        long[] mutual = batch.graph().directed() ? new long[arcs.ends().length] : arcs.lanes();
        int[] next = starts.clone();
        IntConsumer fill = row -> merge(batch, row, (end, any, both) -> {
            arcs.ends()[next[row]] = end;
            arcs.lanes()[next[row]] = any;
            mutual[next[row]++] = both;
        });
        workers.forOwnRows(batch, fill);
        return new Neighbors(arcs, mutual);
    }

    private static void merge(Batch batch, int row, Visitor visitor) {
        Arcs out = batch.arcs();
        Arcs in = batch.inArcs();
        int one = out.starts()[row];
        int other = in.starts()[row];
        while (one < out.starts()[row + 1] || other < in.starts()[row + 1]) {
            int target = one < out.starts()[row + 1] ? batch.vertices()[out.ends()[one]] : Integer.MAX_VALUE;
            int source = other < in.starts()[row + 1] ? batch.vertices()[in.ends()[other]] : Integer.MAX_VALUE;
            int end = target <= source ? out.ends()[one] : in.ends()[other];
            long leaving = target <= source ? out.lanes()[one++] : 0;
            long arriving = source <= target ? in.lanes()[other++] : 0;
            if (end != row) {
                visitor.visit(end, leaving | arriving, leaving & arriving);
            }
        }
    }
}
