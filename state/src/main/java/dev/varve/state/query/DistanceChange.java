package dev.varve.state.query;

import java.util.OptionalInt;

/** From {@code time} on, the fewest hops between two vertices; empty where there is no path. */
public record DistanceChange(long time, OptionalInt hops) {}
