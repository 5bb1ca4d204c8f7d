package dev.varve.algorithms.library.centrality;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneValues;
import java.util.List;

/** The weight that leaves each own row in each lane, from arcs that are grouped by target. */
final class OutWeights {
    /** Floats count exactly up to this. */
    private static final int EXACT_IN_FLOATS = 1 << 24;

    private static final int CHUNK = 1 << 10;
    /** Each thread looks at every arc, so more would gain little. */
    private static final int MAX_THREADS = 16;

    /** Each holds a count for every row. */
    private static final int MAX_COUNTING_THREADS = 4;

    private final Batch batch;
    private final Arcs arcs;
    private final LaneValues degrees;

    private OutWeights(Batch batch, LaneValues degrees) {
        this.batch = batch;
        this.degrees = degrees;
        arcs = batch.arcs();
    }

    /** @param single whether floats may be used where they are exact; only without weights */
    static LaneValues of(Batch batch, Kernel kernel, boolean single, WorkerPool workers) {
        OutWeights count = new OutWeights(
                batch,
                single && batch.rows() <= EXACT_IN_FLOATS
                        ? kernel.roughValues(batch.ownFrom(), batch.ownTo(), batch.lanes())
                        : kernel.values(batch.ownFrom(), batch.ownTo(), batch.lanes()));
        if (batch.lanes() == 1 && batch.arcs().weights() == null) {
            count.countOneLane(workers);
            return count.degrees;
        }
        int parts = Integer.highestOneBit(Math.min(MAX_THREADS, workers.threads()));
        workers.forEach(parts, part -> count.takeArcs(part, parts));
        if (batch.arcs().weights() == null) {
            workers.forRanges(batch.ownFrom(), batch.ownTo(), 1 << 12, count::sumAlongRows);
        }
        return count.degrees;
    }

    /** Weights cannot be taken off again where a run of lanes ends: rounding would leave a trace in a sink. */
    static void add(LaneValues degrees, int row, long lanes, double weight) {
        for (long left = lanes; left != 0; left &= left - 1) {
            degrees.add(degrees.at(row) + Long.numberOfTrailingZeros(left), weight);
        }
    }

    /** Every arc is in the one lane, so only the ends need be read. */
    private void countOneLane(WorkerPool workers) {
        int[] ends = arcs.ends();
        int first = batch.ownFrom();
        int parts = Math.min(MAX_COUNTING_THREADS, workers.threads());
        List<int[]> counts = workers.map(parts, part -> {
            int[] own = new int[batch.ownTo() - first];
            int to = (int) ((part + 1L) * ends.length / parts);
            for (int arc = (int) ((long) part * ends.length / parts); arc < to; arc++) {
                own[ends[arc] - first]++;
            }
            return own;
        });
        for (int[] own : counts) {
            for (int i = 0; i < own.length; i++) {
                degrees.add(degrees.at(first + i), own[i]);
            }
        }
    }

    /** Each thread takes the arcs of its own rows, so that none need lock. */
    private void takeArcs(int part, int parts) {
        int[] own = new int[CHUNK];
        for (long from = 0; from < arcs.ends().length; from += CHUNK) {
            int count = select((int) from, (int) Math.min(arcs.ends().length, from + CHUNK), part, parts, own);
            for (int i = 0; i < count; i++) {
                take(own[i]);
            }
        }
    }

    /**
     * Without a branch, which would be a toss-up. Rows go to threads 64 at a time, so that few cache lines are shared.
     */
    private int select(int from, int to, int part, int parts, int[] own) {
        int count = 0;
        for (int arc = from; arc < to; arc++) {
            own[count] = arc;
            count += ((((arcs.ends()[arc] >>> 6) & (parts - 1)) ^ part) - 1) >>> 31;
        }
        return count;
    }

    /** Without weights, notes only where the arc's runs of lanes start and end. */
    private void take(int arc) {
        int row = arcs.ends()[arc];
        long lanes = arcs.lanes()[arc];
        if (arcs.weights() != null) {
            add(degrees, row, lanes, arcs.weight(arc));
            return;
        }
        for (long borders = (lanes ^ (lanes << 1)) & batch.allLanes(); borders != 0; borders &= borders - 1) {
            int lane = Long.numberOfTrailingZeros(borders);
            degrees.add(degrees.at(row) + lane, (double) (2 * (lanes >>> lane & 1) - 1));
        }
    }

    private void sumAlongRows(int from, int to) {
        for (int row = from; row < to; row++) {
            double degree = 0;
            for (int at = degrees.at(row); at < degrees.at(row) + batch.lanes(); at++) {
                degree += degrees.get(at);
                degrees.set(at, degree);
            }
        }
    }
}
