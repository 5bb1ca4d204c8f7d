package dev.varve.algorithms.kernel;

/**
 * PageRank's state for some rows.
 *
 * @param presence the lanes in which each row exists
 * @param degrees the total weight of each row's out-arcs; 0 for a sink
 * @param shares rank divided by degree; for a sink, its whole rank
 * @param sums the sum of the shares that arrive along each row's arcs, which an update replaces by the new share
 */
public record RankValues(long[] presence, LaneValues degrees, LaneValues shares, LaneValues sums) {}
