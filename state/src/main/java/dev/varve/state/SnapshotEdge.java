package dev.varve.state;

/** An edge of the snapshot as of {@code time}. In an undirected graph {@code src} is the smaller id. */
public record SnapshotEdge(long time, String src, String dst, String label, double weight) {}
