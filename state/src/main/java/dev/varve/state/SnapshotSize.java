package dev.varve.state;

/** The numbers of vertices and edges of a snapshot. An undirected edge counts once, and each label counts. */
public record SnapshotSize(long time, long vertices, long edges) {}
