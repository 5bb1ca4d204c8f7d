package dev.varve.algorithms.kernel;

import dev.varve.state.internal.replay.Lanes;

/**
 * The inputs of one PageRank round, and the per-lane totals that it collects over some rows.
 *
 * @param base the rank of a row whose sum is 0
 * @param sinkRank accumulates the ranks of sinks
 * @param change accumulates the absolute changes of ranks
 */
public record RankRound(long lanes, double damping, double[] base, double[] sinkRank, double[] change) {
    public RankRound(long lanes, double damping, double[] base) {
        this(lanes, damping, base, new double[Lanes.MAX_LANES], new double[Lanes.MAX_LANES]);
    }
}
