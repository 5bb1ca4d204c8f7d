package dev.varve.algorithms.library.centrality;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.state.internal.replay.LaneCounts;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/** Computes the total out-weight of each own row in each lane, from arcs that are grouped by target. */
record OutWeights(Batch batch, Arcs arcs, LaneValues degrees) {
    /** The limit up to which floats represent every integer. */
    private static final int EXACT_IN_FLOATS = 1 << 24;

    private static final int ROWS_PER_TASK = 1 << 12;
    private static final int CHUNK = 1 << 10;
    /** Each thread scans every arc, so more threads would gain little. */
    private static final int MAX_THREADS = 16;

    /** Each counting thread needs a counter for every row. */
    private static final int MAX_COUNTING_THREADS = 4;

    /** @param single whether the totals may be floats */
    static LaneValues of(Batch batch, Kernel kernel, boolean single, WorkerPool workers) {
        LaneValues degrees = single && batch.rows() <= EXACT_IN_FLOATS
                ? kernel.floatValues(batch.ownFrom(), batch.ownTo(), batch.lanes())
                : kernel.values(batch.ownFrom(), batch.ownTo(), batch.lanes());
        OutWeights count = new OutWeights(batch, batch.arcs(), degrees);
        if (batch.arcs().weights() != null) {
            count.addWeights(workers);
        } else if (batch.lanes() == 1) {
            count.countOneLane(workers);
        } else {
            count.forEachArc(workers, count::addBorders);
            workers.forRanges(batch.ownFrom(), batch.ownTo(), ROWS_PER_TASK, count::sumAlongRows);
        }
        return degrees;
    }

    /** Adds to each lane directly. Subtracting where a run of lanes ends would leave rounding errors in sinks. */
    static void add(LaneValues degrees, int row, long lanes, double weight) {
        for (long left = lanes; left != 0; left &= left - 1) {
            degrees.add(row, Long.numberOfTrailingZeros(left), weight);
        }
    }

    /** With one lane every arc is in it, so only the ends need to be read. */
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
                degrees.add(first + i, 0, own[i]);
            }
        }
    }

    /**
     * Most arcs last to the end of the batch. Those are added where they start, and a prefix sum carries them on. The
     * sums are made in doubles, since floats would lose a hub's small weights.
     */
    private void addWeights(WorkerPool workers) {
        LaneValues exact = degrees instanceof LaneValues.Doubles
                ? degrees
                : LaneValues.packed(batch.ownFrom(), batch.ownTo(), batch.lanes());
        long[] lanes = arcs.lanes();
        long beyond = ~batch.allLanes();
        IntPredicate lasts = arc -> (lanes[arc] | beyond) + Long.lowestOneBit(lanes[arc]) == 0;
        forEachArc(workers, arc -> {
            if (lasts.test(arc)) {
                exact.add(arcs.ends()[arc], Long.numberOfTrailingZeros(lanes[arc]), arcs.weight(arc));
            }
        });
        workers.forRanges(
                batch.ownFrom(), batch.ownTo(), ROWS_PER_TASK, new OutWeights(batch, arcs, exact)::sumAlongRows);
        forEachArc(workers, arc -> {
            if (!lasts.test(arc)) {
                add(exact, arcs.ends()[arc], lanes[arc], arcs.weight(arc));
            }
        });
        if (!exact.equals(degrees)) {
            workers.forOwnRows(batch, row -> {
                for (int lane = 0; lane < batch.lanes(); lane++) {
                    degrees.set(row, lane, exact.get(row, lane));
                }
            });
        }
    }

    /** Each thread visits the arcs of its own rows, so that no locks are needed. */
    private void forEachArc(WorkerPool workers, IntConsumer visit) {
        int parts = Integer.highestOneBit(Math.min(MAX_THREADS, workers.threads()));
        workers.forEach(parts, part -> {
            int[] own = new int[CHUNK];
            for (long from = 0; from < arcs.ends().length; from += CHUNK) {
                int count = select((int) from, (int) Math.min(arcs.ends().length, from + CHUNK), part, parts, own);
                for (int i = 0; i < count; i++) {
                    visit.accept(own[i]);
                }
            }
        });
    }

    /** Collects a thread's arcs without an unpredictable branch. Blocks of 64 rows keep false sharing low. */
    private int select(int from, int to, int part, int parts, int[] own) {
        int count = 0;
        for (int arc = from; arc < to; arc++) {
            own[count] = arc;
            count += ((((arcs.ends()[arc] >>> 6) & (parts - 1)) ^ part) - 1) >>> 31;
        }
        return count;
    }

    /** Without weights, records only differences between lanes; see {@link LaneCounts}. */
    private void addBorders(int arc) {
        int row = arcs.ends()[arc];
        long lanes = arcs.lanes()[arc];

        for (long left = LaneCounts.borders(lanes, batch.lanes()); left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            degrees.add(row, lane, LaneCounts.difference(lanes, lane));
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
