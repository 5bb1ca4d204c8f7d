package dev.varve.schemas;

import static dev.varve.schemas.BadInputException.quote;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;

/** The kind and unit of a graph's times. The scale decides how a number is read as a time, and how times print. */
public enum TimeScale {
    // Stores hold these ordinals: add new constants at the end.
    /** No activity had a time, so all activities are at time 0. */
    UNTIMED("none", 0),
    /** Times are counters with no calendar meaning. */
    TICKS("ticks", 0),
    /** Times were given as dates. The unit of a number is inferred from its magnitude. */
    DATES("dates", 0),
    /** Numbers are seconds since 1970. */
    SECONDS("s", 3),
    /** Numbers are milliseconds since 1970. */
    MILLIS("ms", 0),
    /** Numbers are microseconds since 1970, and are rounded down to milliseconds. */
    MICROS("us", -3),
    /** Numbers are nanoseconds since 1970, and are rounded down to milliseconds. */
    NANOS("ns", -6);

    /** Times lie within this distance of zero, so that no sum or difference of two overflows. */
    @Internal
    public static final long MAX_TIME = 1L << 61;

    private static final long EARLY_1973 = 100_000_000_000L;

    private static final DateTimeFormatter ISO = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .optionalStart()
            .appendPattern("['T'][' ']")
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .appendPattern("[' ']")
            .optionalStart()
            .parseLenient()
            .appendOffset("+HH", "Z")
            .optionalEnd()
            .appendPattern("['UTC']['GMT']['['VV']']")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private final String text;
    private final int digitsToMillis;

    TimeScale(String text, int digitsToMillis) {
        this.text = text;
        this.digitsToMillis = digitsToMillis;
    }

    /** Finds a unit by its short name, such as {@code ms}. */
    @Internal
    public static TimeScale ofUnit(String name) {
        List<TimeScale> units = List.of(SECONDS, MILLIS, MICROS, NANOS, TICKS);
        for (TimeScale unit : units) {
            if (unit.text.equals(name)) {
                return unit;
            }
        }
        throw BadInputException.of("{time-unit} is %s; give one of %s.", quote(name), units);
    }

    /** Returns whether times are instants on the calendar, as opposed to counters or no times at all. */
    public boolean isCalendar() {
        return this != UNTIMED && this != TICKS;
    }

    /** Parses a number in this scale's unit, or an ISO 8601 time, which is in UTC unless it names a zone. */
    public long parse(String time) {
        return parse(time, ZoneOffset.UTC);
    }

    /** As {@link #parse(String)}, with another zone for a time that names none. */
    @Internal
    public long parse(String time, ZoneId zone) {
        BigDecimal number = Decimals.parse(time);
        if (number != null) {
            return (this == DATES ? unitOf(number, SECONDS) : this).fromNumber(number);
        }
        if (this == TICKS) {
            throw new BadInputException("this graph's times are counters, so give a number, not " + quote(time) + ".");
        }
        return parseIso(time, zone);
    }

    /** Formats a calendar time as ISO 8601 in UTC, and any other time as a plain number. */
    public String format(long time) {
        return isCalendar() ? Instant.ofEpochMilli(time).toString() : Long.toString(time);
    }

    /** The unit that puts a number between the years 1973 and 5138, or {@code small} if none does. */
    @Internal
    public static TimeScale unitOf(BigDecimal number, TimeScale small) {
        int digits = number.signum() == 0 ? 0 : number.precision() - number.scale();
        return digits <= 8 ? small : digits <= 11 ? SECONDS : digits <= 14 ? MILLIS : digits <= 17 ? MICROS : NANOS;
    }

    /** Converts a number in this unit to a time, rounding down to the millisecond. */
    @Internal
    public long fromNumber(BigDecimal number) {
        if (number.scale() == 0 && digitsToMillis >= 0 && number.precision() <= 15) {
            return number.longValue() * (this == SECONDS ? 1000 : 1);
        }
        BigDecimal exact = number.scaleByPowerOfTen(digitsToMillis);
        if (exact.abs().compareTo(BigDecimal.valueOf(MAX_TIME)) > 0) {
            throw outOfRange(number.toString());
        }
        BigDecimal whole = exact.setScale(0, RoundingMode.FLOOR);
        if (this == TICKS && whole.compareTo(exact) != 0) {
            throw BadInputException.of(
                    "the time %s has a fraction, which a counter cannot have; if times are seconds, or counters with at most three decimals, give {time-unit=s}, and if they are a spreadsheet's days, {time-format=spreadsheet}.",
                    number);
        }
        return whole.longValueExact();
    }

    /** Whether a time is so early, in a graph that starts later, that its number was probably meant as a date. */
    @Internal
    public boolean isImplausible(long time, long firstTime) {
        return isCalendar() && time < EARLY_1973 && firstTime > EARLY_1973;
    }

    /** The distance between a number in this unit and a time. */
    @Internal
    public double distance(BigDecimal number, long time) {
        return Math.abs(number.scaleByPowerOfTen(digitsToMillis).doubleValue() - (double) time);
    }

    /** Parses an ISO 8601 date or date-time. {@code zone} applies if the text names no zone. */
    @Internal
    public static long parseIso(String time, ZoneId zone) {
        try {
            boolean utc = time.endsWith("UTC") || time.endsWith("GMT");
            return moment(ISO.parse(time), utc ? ZoneOffset.UTC : zone);
        } catch (DateTimeException | ArithmeticException e) {
            throw new BadInputException(
                    quote(time) + " is not a time; write ISO 8601, such as 2024-03-01T12:00:00Z, or a number.", e);
        }
    }

    /** Converts parsed fields to a time. The time of day defaults to midnight, and the zone to {@code zone}. */
    @Internal
    public static long moment(TemporalAccessor fields, ZoneId zone) {
        LocalTime clock = fields.query(TemporalQueries.localTime());
        ZoneId offset = fields.query(TemporalQueries.offset());
        ZoneId named = offset != null ? offset : fields.query(TemporalQueries.zone());
        LocalDateTime local = LocalDate.from(fields).atTime(clock == null ? LocalTime.MIDNIGHT : clock);
        return requireInRange(
                local.atZone(named == null ? zone : named).toInstant().toEpochMilli());
    }

    /**
     * The scale that a graph with this scale has after activities with another scale are added.
     *
     * @throws BadInputException if that would mix counters and calendar times
     */
    @Internal
    public TimeScale joinedWith(TimeScale added) {
        if (this == UNTIMED || added == UNTIMED) {
            return this == UNTIMED ? added : this;
        }
        if (isCalendar() != added.isCalendar()) {
            throw BadInputException.of(
                    isCalendar()
                            ? "the new times look like counters, but the graph's are dates; name their unit with {time-unit}."
                            : "the new times are dates, but the graph's are counters; use another graph, or {time-unit=ticks}.");
        }
        return this == DATES ? added : this;
    }

    static long requireInRange(long time) {
        if (time < -MAX_TIME || time > MAX_TIME) {
            throw outOfRange(Long.toString(time));
        }
        return time;
    }

    private static BadInputException outOfRange(String time) {
        return new BadInputException("the time " + time + " is out of range; check its unit.");
    }

    /** Returns the scale's short name, such as {@code ms} or {@code ticks}. */
    @Override
    public String toString() {
        return text;
    }
}
