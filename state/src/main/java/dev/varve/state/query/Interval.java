package dev.varve.state.query;

import java.util.OptionalLong;

/** From a time until just before another; {@code until} is empty if it still holds at the end of the range asked about. */
public record Interval(long from, OptionalLong until) {}
