package dev.varve.algorithms.kernel;

import dev.varve.state.internal.replay.Lanes;

/**
 * What a round of PageRank does to each lane, and what it finds in some rows.
 *
 * @param base the rank of a row whose sum is 0
 * @param sunk gains the ranks of sinks
 * @param change gains the distances that ranks have moved
 */
public record RankRound(long lanes, double damping, double[] base, double[] sunk, double[] change) {
    public RankRound(long lanes, double damping, double[] base) {
        this(lanes, damping, base, new double[Lanes.MAX_LANES], new double[Lanes.MAX_LANES]);
    }
}
