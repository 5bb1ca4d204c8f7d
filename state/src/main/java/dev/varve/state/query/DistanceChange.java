package dev.varve.state.query;

import java.util.OptionalInt;

/** The fewest hops between two vertices from {@code time} on; empty if there is no path. */
public record DistanceChange(long time, OptionalInt hops) {}
