package dev.varve.algorithms.library;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneValues;

/** The weight that leaves each own row in each lane, from arcs that are grouped by target. */
final class OutDegrees {
    private OutDegrees() {}

    static LaneValues of(Batch batch, Kernel kernel, Workers workers) {
        LaneValues degrees = kernel.values(batch.ownFrom(), batch.ownTo(), batch.lanes());
        // Each thread reads all arcs and takes those of its own rows, so that none need lock.
        int rowsForEach = (batch.ownTo() - batch.ownFrom()) / workers.threads() + 1;
        workers.forRanges(batch.ownFrom(), batch.ownTo(), rowsForEach, (from, to) -> {
            if (batch.arcs().weights() == null) {
                count(batch, from, to, degrees);
            } else {
                sumWeights(batch.arcs(), from, to, degrees);
            }
        });
        return degrees;
    }

    /** Notes only where each arc's runs of lanes start and end, and then sums along each row. */
    private static void count(Batch batch, int from, int to, LaneValues degrees) {
        int[] sources = batch.arcs().ends();
        long all = batch.allLanes();
        for (int arc = 0; arc < sources.length; arc++) {
            if (sources[arc] >= from && sources[arc] < to) {
                long lanes = batch.arcs().lanes()[arc];
                for (long borders = (lanes ^ (lanes << 1)) & all; borders != 0; borders &= borders - 1) {
                    int lane = Long.numberOfTrailingZeros(borders);
                    degrees.values[degrees.at(sources[arc]) + lane] += (double) (2 * (lanes >>> lane & 1) - 1);
                }
            }
        }
        for (int row = from; row < to; row++) {
            for (int at = degrees.at(row) + 1; at < degrees.at(row) + batch.lanes(); at++) {
                degrees.values[at] += degrees.values[at - 1];
            }
        }
    }

    /** Weights cannot be taken off again: rounding would leave a trace where a sink must have none. */
    private static void sumWeights(Arcs arcs, int from, int to, LaneValues degrees) {
        for (int arc = 0; arc < arcs.ends().length; arc++) {
            int source = arcs.ends()[arc];
            for (long left = source >= from && source < to ? arcs.lanes()[arc] : 0; left != 0; left &= left - 1) {
                degrees.values[degrees.at(source) + Long.numberOfTrailingZeros(left)] += arcs.weight(arc);
            }
        }
    }
}
