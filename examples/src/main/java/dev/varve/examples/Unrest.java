package dev.varve.examples;

import dev.varve.algorithms.program.Combiner;
import dev.varve.algorithms.program.Description;
import dev.varve.algorithms.program.LaneArcs;
import dev.varve.algorithms.program.LaneProgram;
import dev.varve.algorithms.program.LaneVertex;

/**
 * Compares snapshots. A vertex's churn is the number of its out-arcs that were added or removed since the previous
 * snapshot. Its unrest is the churn of its out-neighbours, as a fraction of all churn.
 */
public final class Unrest implements LaneProgram {
    private static final int ALL_CHURN = 0;

    @Override
    public Description description() {
        return new Description("unrest", "Find the share of all changes that happen one hop from each vertex.")
                .aggregates(Combiner.SUM);
    }

    @Override
    public boolean compute(LaneVertex vertex) {
        LaneArcs arcs = vertex.outArcs();
        for (int lane = 0; lane < vertex.lanes(); lane++) {
            double sum = 0;
            for (int arc = 0; arc < arcs.size(); arc++) {
                if (vertex.round() == 0) {
                    sum += (double) ((arcs.added(arc) | arcs.removed(arc)) >>> lane & 1);
                } else if ((arcs.lanes(arc) >>> lane & 1) != 0) {
                    sum += arcs.neighborValue(arc, lane) / Math.max(1, vertex.aggregated(ALL_CHURN, lane));
                }
            }
            vertex.set(lane, sum);
            vertex.aggregate(ALL_CHURN, lane, sum);
        }
        return vertex.round() == 0;
    }
}
