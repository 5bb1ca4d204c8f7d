package dev.varve.state.query;

/** Which edges of a vertex to follow. In an undirected graph all three are the same. */
public enum Direction {
    OUT,
    IN,
    BOTH
}
