package dev.varve.formats.mapping;

import dev.varve.schemas.TimeScale;

/**
 * What is known of a graph's times before a file is read, which helps to tell the unit of the file's.
 *
 * @param time any of its times
 */
public record KnownTimes(TimeScale scale, long time) {
    public static final KnownTimes NONE = new KnownTimes(TimeScale.UNTIMED, 0);
}
