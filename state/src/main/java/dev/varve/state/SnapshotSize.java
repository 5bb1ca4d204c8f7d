package dev.varve.state;

/**
 * How many vertices and edges a snapshot has. An undirected edge counts once; edges with different labels all count.
 */
public record SnapshotSize(long time, long vertices, long edges) {}
