package dev.varve.state.query;

/** A vertex, and the fewest hops to it as of {@code time}. */
public record Neighbor(long time, String id, int hops) {}
