package dev.varve.state.internal.group;

/** Ways to number a group's targets so that those of one source lie near each other. */
public enum VertexOrder {
    /** Whichever of the others a sample shows to be the smallest. */
    BEST,
    /** In dictionary order, which needs no table. */
    ID,
    /** The targets with the most activities first. */
    DEGREE,
    /** By the minimum hash of their sources, which targets with many sources in common tend to share. */
    SHINGLE,
    /** In breadth-first order, from the target with the most activities. */
    BFS
}
