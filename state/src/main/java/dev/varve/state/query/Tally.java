package dev.varve.state.query;

/** A number of activities of an edge, or of a vertex if {@code dst} is empty. */
public record Tally(String src, String dst, String label, long count) {}
