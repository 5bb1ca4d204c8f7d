package dev.varve.formats.mapping;

import dev.varve.schemas.TimeScale;

/**
 * What is known about a graph's times before a file is read. It helps to infer the unit of the file's times.
 *
 * @param time any time in the graph
 */
public record KnownTimes(TimeScale scale, long time) {
    public static final KnownTimes NONE = new KnownTimes(TimeScale.UNTIMED, 0);
}
