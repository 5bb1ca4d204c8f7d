package dev.varve.formats.write;

import dev.varve.schemas.TimeScale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A time as a cell. */
public final class TimeCell {
    private TimeCell() {}

    /** Text on the calendar, a number for a counter. */
    public static Object of(TimeScale scale, long time) {
        return scale.isCalendar() ? scale.format(time) : (Object) time;
    }

    public static @Nullable Object of(TimeScale scale, OptionalLong time) {
        return time.isPresent() ? of(scale, time.getAsLong()) : null;
    }
}
