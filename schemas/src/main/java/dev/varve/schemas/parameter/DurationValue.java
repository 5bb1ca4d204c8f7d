package dev.varve.schemas.parameter;

import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A duration as a user gave it. Whether it needs a unit depends on the graph, so it is resolved later. */
public record DurationValue(Object given) {
    static @Nullable DurationValue of(Object given) {
        Object value = given instanceof Duration duration ? duration.toMillis() + "ms" : given;
        return value instanceof String || value instanceof Span || value instanceof Long || value instanceof Integer
                ? new DurationValue(value)
                : null;
    }

    /** Whether it counts days, weeks, months or years, whose lengths follow a calendar. {@code 24h} does not. */
    public boolean followsCalendar() {
        return given instanceof Span || given.toString().matches(".*(d|w|mo|y)");
    }

    public Span resolve(TimeScale scale) {
        if (given instanceof Number exact) {
            return Span.ofMillis(exact.longValue());
        }
        return given instanceof Span exact ? exact : Span.parse(given.toString(), scale);
    }
}
