package dev.varve.algorithms.kernel;

/**
 * What PageRank keeps for some rows.
 *
 * @param presence the lanes in which each row exists
 * @param degrees the weight that leaves each row; 0 for a sink
 * @param shares rank divided by degree, or all of a sink's rank
 * @param sums of the shares that arcs bring
 */
public record RankValues(long[] presence, LaneValues degrees, LaneValues shares, LaneValues sums) {}
