package dev.varve.state.query;

/** Which edges of a vertex to follow. In an undirected graph all three are the same. */
public enum Direction {
    /** The edges that leave the vertex. */
    OUT,
    /** The edges that enter the vertex. */
    IN,
    /** All edges of the vertex. */
    BOTH
}
