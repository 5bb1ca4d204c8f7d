package dev.varve.schemas.expression;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalField;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;

/** The fields of datetimes, under Cypher's names. */
public final class Datetimes {
    public static final String EPOCH_MILLIS = "epochMillis";

    private static final Map<String, TemporalField> FIELDS = new TreeMap<>(Map.ofEntries(
            Map.entry("year", ChronoField.YEAR),
            Map.entry("quarter", IsoFields.QUARTER_OF_YEAR),
            Map.entry("month", ChronoField.MONTH_OF_YEAR),
            Map.entry("week", IsoFields.WEEK_OF_WEEK_BASED_YEAR),
            Map.entry("day", ChronoField.DAY_OF_MONTH),
            Map.entry("dayOfWeek", ChronoField.DAY_OF_WEEK),
            Map.entry("hour", ChronoField.HOUR_OF_DAY),
            Map.entry("minute", ChronoField.MINUTE_OF_HOUR),
            Map.entry("second", ChronoField.SECOND_OF_MINUTE),
            Map.entry("millisecond", ChronoField.MILLI_OF_SECOND),
            Map.entry("epochSeconds", ChronoField.INSTANT_SECONDS)));

    private Datetimes() {}

    public static ZonedDateTime of(long time, ZoneId zone) {
        return Instant.ofEpochMilli(time).atZone(zone);
    }

    /** @throws BadInputException if datetimes have no such field */
    public static ToLongFunction<ZonedDateTime> field(String name) {
        TemporalField field = FIELDS.get(name);
        if (field == null && !name.equals(EPOCH_MILLIS)) {
            throw new BadInputException("a datetime has no field " + quote(name) + "; use one of "
                    + String.join(", ", FIELDS.keySet()) + ", " + EPOCH_MILLIS + ".");
        }
        return time -> field == null ? time.toInstant().toEpochMilli() : time.getLong(field);
    }
}
