package dev.varve.formats.mapping;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The times that activities may have. They keep a stray date from stretching a graph's range.
 *
 * @param earliest as the user wrote it, since its meaning depends on the graph; null for no limit
 * @param maxFuture how far ahead of the clock a calendar time may lie; null for no limit
 */
public record TimeLimits(
        @Nullable String earliest, @Nullable Span maxFuture) implements Serializable {
    public static final TimeLimits NONE = new TimeLimits(null, null);

    private static final Parameter<String> EARLIEST =
            Parameter.of("earliest", "T", ValueType.TEXT, "Refuse activities before this time.");
    private static final Parameter<String> MAX_FUTURE =
            Parameter.of("max-future", "D", ValueType.TEXT, "Refuse activities further ahead of the clock.");

    /** @param maxFuture the default, or empty for none */
    public static List<Parameter<?>> parameters(String maxFuture) {
        return List.of(EARLIEST, MAX_FUTURE.withDefault(maxFuture));
    }

    /** @param maxFuture as for {@link #parameters} */
    public static TimeLimits read(Arguments arguments, String maxFuture) {
        String ahead = arguments.find(MAX_FUTURE).orElse(maxFuture);
        String earliest = arguments.find(EARLIEST).orElse(null);
        Optional.ofNullable(earliest).ifPresent(TimeScale.DATES::parse);
        return new TimeLimits(earliest, ahead.isEmpty() ? null : Span.parse(ahead));
    }

    /** Returns a check that throws {@link BadInputException} for a time outside the limits. */
    public LongConsumer in(TimeScale scale, ZoneId zone) {
        long first = earliest == null || scale == TimeScale.UNTIMED ? Long.MIN_VALUE : scale.parse(earliest, zone);
        if (scale.isCalendar() && earliest != null && earliest.matches("(19|20)\\d\\d(\\d\\d){0,2}")) {
            throw BadInputException.of(
                    "{earliest} would be %s; write a date with dashes, as in 2024-03-01.", scale.format(first));
        }
        Span ahead = scale.isCalendar() ? maxFuture : null;
        return time -> {
            if (time < first) {
                throw BadInputException.of("its time, %s, is before {earliest}.", scale.format(time));
            }
            long now = ahead == null ? 0 : System.currentTimeMillis();
            if (ahead != null && time > now && time > ahead.step(now, 1)) {
                throw BadInputException.of(
                        "its time, %s, is further in the future than {max-future} allows.", scale.format(time));
            }
        };
    }
}
