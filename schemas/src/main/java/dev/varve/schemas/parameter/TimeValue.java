package dev.varve.schemas.parameter;

import dev.varve.schemas.TimeScale;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** A time as a user gave it. What a number in a string means depends on the graph, so it is resolved later. */
public record TimeValue(Object given) {
    static @Nullable TimeValue of(Object given) {
        return given instanceof String || given instanceof Instant || given instanceof Long || given instanceof Integer
                ? new TimeValue(given)
                : null;
    }

    public long resolve(TimeScale scale) {
        return resolve(scale, ZoneOffset.UTC);
    }

    /** @param zone applies if the time names none */
    public long resolve(TimeScale scale, ZoneId zone) {
        return given instanceof Number exact ? exact.longValue() : scale.parse(given.toString(), zone);
    }
}
