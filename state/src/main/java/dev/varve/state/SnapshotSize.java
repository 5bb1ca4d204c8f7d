package dev.varve.state;

/** How many vertices and edges a snapshot has. An undirected edge counts once, and each label counts. */
public record SnapshotSize(long time, long vertices, long edges) {}
