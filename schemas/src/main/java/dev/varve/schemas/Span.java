package dev.varve.schemas;

import static dev.varve.schemas.BadInputException.quote;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A positive length of time: either calendar months, or a fixed number of milliseconds or counter ticks.
 *
 * @param months calendar months in UTC, or 0
 * @param millis milliseconds, or ticks in a graph whose times are counters; 0 if {@code months} is set
 */
public record Span(int months, long millis) implements Serializable {
    private static final Pattern FORM = Pattern.compile("(\\d{1,18}(?:\\.\\d{1,9})?) ?(ms|s|m|h|d|w|mo|y|)");
    private static final long DAY = 86_400_000;
    private static final long WEEK = 7 * DAY;
    private static final long FIRST_MONDAY = 4 * DAY;
    private static final int MAX_MONTHS = 120_000;

    /** Throws {@link BadInputException} unless exactly one field is positive and within range, and the other is 0. */
    public Span {
        if (months < 0 || millis < 0 || (months == 0) == (millis == 0)) {
            throw new BadInputException("a duration must be longer than zero.");
        }
        if (months > MAX_MONTHS || millis > TimeScale.MAX_TIME) {
            throw new BadInputException("that duration is longer than any history; give a shorter one.");
        }
    }

    /** Returns a span of a fixed number of milliseconds or counter ticks. */
    public static Span ofMillis(long millis) {
        return new Span(0, millis);
    }

    /** Reads {@code 500ms}, {@code 30s}, {@code 5m}, {@code 1h}, {@code 7d}, {@code 2w}, {@code 1mo} or {@code 1y}. */
    public static Span parse(String text) {
        return parse(text, TimeScale.DATES);
    }

    /** Like {@link #parse(String)}, but expects a plain number if the scale's times are counters. */
    public static Span parse(String text, TimeScale scale) {
        Matcher form = FORM.matcher(text);
        if (scale == TimeScale.TICKS && !(form.matches() && form.group(2).isEmpty())) {
            throw new BadInputException(
                    "this graph's times are counters, so a duration is a plain number, not " + quote(text) + ".");
        }
        if (!form.matches() || (scale.isCalendar() && form.group(2).isEmpty())) {
            throw new BadInputException(
                    quote(text) + " is not a duration; write one like 500ms, 30s, 5m, 1h, 7d, 2w, 1mo or 1y.");
        }
        String unit = form.group(2);
        BigDecimal length = new BigDecimal(form.group(1)).multiply(BigDecimal.valueOf(factor(unit)));
        try {
            return unit.equals("mo") || unit.equals("y")
                    ? new Span(length.intValueExact(), 0)
                    : ofMillis(length.longValueExact());
        } catch (ArithmeticException e) {
            throw new BadInputException(
                    "the duration " + quote(text) + " is too fine or too long; use a whole number of a unit.", e);
        }
    }

    /** Returns the time {@code count} spans after {@code time}, or before it if {@code count} is negative. */
    public long step(long time, long count) {
        return months == 0
                ? time + count * millis
                : utc(time).plusMonths(count * months).toInstant().toEpochMilli();
    }

    /**
     * The last period boundary at or before a time. Months count from a January, whole weeks from a Monday, and all
     * else from time 0, which is a midnight in UTC.
     */
    @Internal
    public long floor(long time, TimeScale scale) {
        if (months == 0) {
            long origin = scale.isCalendar() && millis % WEEK == 0 ? FIRST_MONDAY : 0;
            return time - Math.floorMod(time - origin, millis);
        }
        long month = utc(time).getLong(ChronoField.PROLEPTIC_MONTH);
        return utc(0).with(ChronoField.PROLEPTIC_MONTH, month - Math.floorMod(month, months))
                .toInstant()
                .toEpochMilli();
    }

    /** The first period boundary at or after a time. */
    @Internal
    public long ceiling(long time, TimeScale scale) {
        return step(floor(time - 1, scale), 1);
    }

    /** Whether the span is a number of days or months. */
    @Internal
    public boolean isWholeDays() {
        return millis % DAY == 0;
    }

    /** The number of the period that ends at a boundary. Neighbouring periods have neighbouring numbers. */
    @Internal
    public long number(long boundary) {
        return months == 0
                ? Math.floorDiv(boundary, millis)
                : Math.floorDiv(utc(boundary).getLong(ChronoField.PROLEPTIC_MONTH), months);
    }

    /** Returns text that {@link #parse(String, TimeScale)} reads back as this span. */
    public String format(TimeScale scale) {
        if (months > 0 || scale == TimeScale.TICKS) {
            return months > 0 ? months + "mo" : Long.toString(millis);
        }
        Stream<String> units = Stream.of("d", "h", "m", "s", "ms");
        String unit =
                units.filter(each -> millis % factor(each) == 0).findFirst().orElseThrow();
        return millis / factor(unit) + unit;
    }

    private static long factor(String unit) {
        return switch (unit) {
            case "s" -> 1000;
            case "m" -> 60_000;
            case "h" -> 3_600_000;
            case "d" -> DAY;
            case "w" -> WEEK;
            case "y" -> 12;
            default -> 1;
        };
    }

    private static OffsetDateTime utc(long time) {
        return Instant.ofEpochMilli(time).atOffset(ZoneOffset.UTC);
    }
}
