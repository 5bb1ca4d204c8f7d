package dev.varve.formats.write;

import dev.varve.schemas.TimeScale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A time as a cell. */
public final class TimeCell {
    private TimeCell() {}

    /** ISO 8601 for a calendar time, and a number otherwise. */
    public static Object of(TimeScale scale, long time) {
        return scale.isCalendar() ? scale.format(time) : (Object) time;
    }

    public static @Nullable Object of(TimeScale scale, OptionalLong time) {
        return time.isPresent() ? of(scale, time.getAsLong()) : null;
    }
}
