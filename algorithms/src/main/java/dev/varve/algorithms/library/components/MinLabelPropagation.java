package dev.varve.algorithms.library.components;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.kernel.LaneInts;
import dev.varve.state.internal.segment.RowSorter;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * Gives each row, in each lane, the smallest label of the seeds that reach it. Seeds spread in order of label, so a row
 * is written once per lane, and its arcs are followed as bit masks for all lanes that arrive together.
 */
final class MinLabelPropagation {
    final LaneInts labels;

    private final Batch batch;
    private final Arcs arcs;
    private final LaneFilter filter;
    private final IntArrayList seedRows = new IntArrayList();
    private final IntArrayList seedLabels = new IntArrayList();
    private final LongArrayList seedLanes = new LongArrayList();
    /** The lanes in which a row's label is no higher than the current seed's. */
    private final long[] covered;
    /** The lanes in which a row's new label is still to be passed on: along its arcs, or from a ghost to its owner. */
    private final long[] pending;

    private final IntArrayFIFOQueue queue = new IntArrayFIFOQueue();

    /** Says in which lanes a label may pass from one row to another. */
    interface LaneFilter {
        long open(int from, int to, long lanes);
    }

    MinLabelPropagation(Batch batch, Arcs arcs, LaneFilter filter) {
        this.batch = batch;
        this.arcs = arcs;
        this.filter = filter;
        labels = new LaneInts(0, batch.rows(), batch.lanes());
        covered = new long[batch.rows()];
        pending = new long[batch.rows()];
    }

    void seed(int row, long lanes, int label) {
        if (lanes != 0) {
            seedRows.add(row);
            seedLanes.add(lanes);
            seedLabels.add(label);
        }
    }

    /** Spreads the seeds within the partition, and then clears them. */
    void run() {
        Arrays.fill(covered, 0, seedRows.isEmpty() ? 0 : covered.length, 0);
        int[] order = RowSorter.sort(RowSorter.identity(seedRows.size()), seedLabels.elements());
        for (int i = 0; i < order.length; i++) {
            int label = seedLabels.getInt(order[i]);
            reach(seedRows.getInt(order[i]), seedLanes.getLong(order[i]), label);
            while (!queue.isEmpty() && (i + 1 == order.length || seedLabels.getInt(order[i + 1]) != label)) {
                follow(queue.dequeueInt(), label);
            }
        }
        seedRows.clear();
        seedLanes.clear();
        seedLabels.clear();
    }

    /** Visits and clears a ghost's pending labels, each with its lanes. */
    void takePending(int ghost, LaneEdges.Visitor visitor) {
        while (pending[ghost] != 0) {
            int label = labels.get(ghost, Long.numberOfTrailingZeros(pending[ghost]));
            long lanes = 0;
            for (long left = pending[ghost]; left != 0; left &= left - 1) {
                lanes |= labels.get(ghost, Long.numberOfTrailingZeros(left)) == label ? Long.lowestOneBit(left) : 0;
            }
            pending[ghost] &= ~lanes;
            visitor.visit(batch.vertices()[ghost], label, lanes);
        }
    }

    private void follow(int row, int label) {
        long lanes = pending[row];
        pending[row] = 0;
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
            int end = arcs.ends()[arc];
            long fresh = lanes & arcs.lanes()[arc] & ~covered[end];
            if (fresh != 0) {
                reach(end, filter.open(row, end, fresh), label);
            }
        }
    }

    private void reach(int row, long lanes, int label) {
        long lowered = 0;
        for (long left = lanes & ~covered[row]; left != 0; left &= left - 1) {
            int at = labels.at(row) + Long.numberOfTrailingZeros(left);
            if (label < labels.values[at]) {
                labels.values[at] = label;
                lowered |= Long.lowestOneBit(left);
            }
        }
        covered[row] |= lanes;
        if (lowered != 0 && pending[row] == 0 && batch.isOwn(row)) {
            queue.enqueue(row);
        }
        pending[row] |= lowered;
    }
}
