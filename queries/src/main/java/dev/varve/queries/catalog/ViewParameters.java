package dev.varve.queries.catalog;

import dev.varve.schemas.Periods;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.View;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.DurationValue;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The parameters that narrow snapshots, however their times are chosen. */
public final class ViewParameters {
    static final Parameter<DurationValue> WINDOW =
            Parameter.duration("window", "Keep only what was last added within D before each snapshot.");
    static final Parameter<String> LABEL = Parameter.of(
                    "label", "L", ValueType.TEXT, "Keep only the edges with this label.")
            .repeatable();
    static final Parameter<String> WHERE = Parameter.of(
            "where",
            "EXPR",
            ValueType.TEXT,
            "Keep only the contacts that pass, as in \"amount > 100 AND via IN ['card']\".");
    static final Parameter<String> WEIGHT_BY = Parameter.of(
            "weight-by",
            "HOW",
            ValueType.TEXT,
            "Weigh each edge by its contacts: count, sum, min, max, mean or last; of a property as in sum:amount.");
    static final Parameter<String> WHERE_EDGE = Parameter.of(
            "where-edge", "EXPR", ValueType.TEXT, "Keep only the edges whose state passes, as in \"weight >= 3\".");
    static final Parameter<String> WHERE_VERTEX = Parameter.of(
            "where-vertex",
            "EXPR",
            ValueType.TEXT,
            "Keep only the vertices whose state passes, as in \"'Person' IN labels\".");
    public static final Parameter<ZoneId> TIMEZONE = Parameter.of(
            "timezone",
            "ZONE",
            ValueType.ZONE,
            "The zone of days and months, and of times that name none. By default UTC.");

    public static final List<Parameter<?>> ALL =
            List.of(WINDOW, LABEL, WHERE, WEIGHT_BY, WHERE_EDGE, WHERE_VERTEX, TIMEZONE);

    private ViewParameters() {}

    public static ZoneId zone(Arguments arguments) {
        return arguments.find(TIMEZONE).orElse(ZoneOffset.UTC);
    }

    public static View view(Arguments arguments) {
        return new View(
                Set.copyOf(arguments.all(LABEL)),
                arguments.find(WHERE).orElse(null),
                arguments.find(WEIGHT_BY).orElse(null),
                arguments.find(WHERE_EDGE).orElse(null),
                arguments.find(WHERE_VERTEX).orElse(null),
                zone(arguments));
    }

    /** Null if there is no window. Only days and months follow the zone's calendar. */
    static @Nullable Periods window(Arguments arguments, TimeScale scale) {
        return arguments
                .find(WINDOW)
                .map(given -> new Periods(
                        given.resolve(scale), scale, given.followsCalendar() ? zone(arguments) : ZoneOffset.UTC))
                .orElse(null);
    }
}
