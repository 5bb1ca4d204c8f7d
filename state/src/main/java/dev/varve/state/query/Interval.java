package dev.varve.state.query;

import java.util.OptionalLong;

/** The times from {@code from} to just before {@code until}, which is empty if the interval outlasts the range. */
public record Interval(long from, OptionalLong until) {}
