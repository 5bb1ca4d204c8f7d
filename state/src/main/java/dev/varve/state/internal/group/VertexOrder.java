package dev.varve.state.internal.group;

/** Ways to number a group's targets so that those of one source lie near each other. */
public enum VertexOrder {
    /** Whichever of the others a sample shows to be the smallest. */
    BEST,
    /** As the dictionary has them, which needs no table. */
    ID,
    /** Those with the most activities first. */
    DEGREE,
    /** By the least hash of their sources, which targets with many sources in common tend to share. */
    SHINGLE,
    /** As a breadth-first search from the busiest finds them. */
    BFS
}
