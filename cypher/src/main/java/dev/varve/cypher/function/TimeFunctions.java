package dev.varve.cypher.function;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.cypher.function.Builtin.Inputs;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.expression.CalendarDuration;
import dev.varve.schemas.expression.Datetimes;
import dev.varve.schemas.expression.Functions;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The functions of datetimes and durations. The present is the snapshot's time, so that an answer does not depend on when it is asked for. */
final class TimeFunctions {
    private static final List<String> FIELDS =
            List.of("year", "month", "day", "hour", "minute", "second", "millisecond");
    private static final List<String> AMOUNTS =
            List.of("years", "months", "weeks", "days", "hours", "minutes", "seconds", "milliseconds");

    private TimeFunctions() {}

    static List<Builtin> all() {
        return List.of(
                Builtin.of(
                        "datetime",
                        0,
                        1,
                        Type.DATETIME,
                        in -> in.count() == 0 ? present(in) : datetime(in.get(0), in.frame().zone),
                        Type.TEXT,
                        Type.MAP,
                        Type.DATETIME),
                Builtin.of("timestamp", 0, 0, Type.NUMBER, TimeFunctions::now),
                Builtin.of("datetime.truncate", 2, 2, Type.DATETIME, TimeFunctions::truncate, Type.TEXT),
                Builtin.unary("duration", Type.DURATION, in -> duration(in.get(0)), Type.TEXT, Type.MAP),
                Builtin.of("duration.between", 2, 2, Type.DURATION, TimeFunctions::between, Type.DATETIME),
                Builtin.of(
                        "duration.inSeconds",
                        2,
                        2,
                        Type.DURATION,
                        in -> new CalendarDuration(Period.ZERO, Duration.between(time(in, 0), time(in, 1))),
                        Type.DATETIME),
                Builtin.of(
                        "duration.inDays",
                        2,
                        2,
                        Type.DURATION,
                        in -> new CalendarDuration(
                                Period.ofDays(Math.toIntExact(ChronoUnit.DAYS.between(time(in, 0), time(in, 1)))),
                                Duration.ZERO),
                        Type.DATETIME));
    }

    private static long now(Inputs in) {
        return in.frame().graph.snapshots().time(in.frame().narrowToOne());
    }

    private static Object present(Inputs in) {
        if (!in.frame().scale.isCalendar()) {
            throw new BadInputException("this graph's times are counters; timestamp() gives the snapshot's.");
        }
        return in.frame().time(now(in));
    }

    static @Nullable Object datetime(Object given, ZoneId zone) {
        if (!(given instanceof Map<?, ?> parts)) {
            return Functions.named("datetime", zone).apply(given);
        } else if (parts.size() == 1 && parts.get("epochMillis") instanceof Long millis) {
            return Datetimes.of(millis, zone);
        } else if (parts.size() == 1 && parts.get("epochSeconds") instanceof Long seconds) {
            return Datetimes.of(Math.multiplyExact(seconds, 1000), zone);
        } else if (!parts.containsKey("year")) {
            throw new BadInputException(
                    "a datetime without a year is not supported; give year, or only epochMillis or epochSeconds.");
        } else {
            int[] at = wholeNumbers(parts, FIELDS);
            return ZonedDateTime.of(
                    at[0],
                    parts.containsKey("month") ? at[1] : 1,
                    parts.containsKey("day") ? at[2] : 1,
                    at[3],
                    at[4],
                    at[5],
                    Math.multiplyExact(at[6], 1_000_000),
                    zone);
        }
    }

    static @Nullable Object duration(Object given) {
        if (!(given instanceof Map<?, ?> parts)) {
            return Functions.named("duration", ZoneOffset.UTC).apply(given);
        }
        int[] of = wholeNumbers(parts, AMOUNTS);
        return new CalendarDuration(
                Period.of(of[0], of[1], of[3]).plusDays(7L * of[2]).normalized(),
                Duration.ofHours(of[4]).plusMinutes(of[5]).plusSeconds(of[6]).plusMillis(of[7]));
    }

    /** Whole months, then whole days, then the rest. */
    private static Object between(Inputs in) {
        ZonedDateTime from = time(in, 0);
        ZonedDateTime to = time(in, 1);
        long months = ChronoUnit.MONTHS.between(from, to);
        long days = ChronoUnit.DAYS.between(from.plusMonths(months), to);
        return new CalendarDuration(
                Period.of(0, Math.toIntExact(months), (int) days).normalized(),
                Duration.between(from.plusMonths(months).plusDays(days), to));
    }

    private static Object truncate(Inputs in) {
        ZonedDateTime time = time(in, 1);
        LocalDate day = time.toLocalDate();
        return switch (in.text(0)) {
            case "year" -> day.withDayOfYear(1).atStartOfDay(time.getZone());
            case "quarter" ->
                day.withDayOfMonth(1).with(day.getMonth().firstMonthOfQuarter()).atStartOfDay(time.getZone());
            case "month" -> day.withDayOfMonth(1).atStartOfDay(time.getZone());
            case "week" -> day.with(DayOfWeek.MONDAY).atStartOfDay(time.getZone());
            case "day" -> day.atStartOfDay(time.getZone());
            case "hour" -> time.truncatedTo(ChronoUnit.HOURS);
            case "minute" -> time.truncatedTo(ChronoUnit.MINUTES);
            case "second" -> time.truncatedTo(ChronoUnit.SECONDS);
            default ->
                throw new BadInputException("the unit " + quote(in.text(0))
                        + " is not supported; use one of year, quarter, month, week, day, hour, minute, second.");
        };
    }

    private static ZonedDateTime time(Inputs in, int index) {
        return in.as(index, ZonedDateTime.class, "a datetime");
    }

    /** 0 for each name that the map lacks. */
    private static int[] wholeNumbers(Map<?, ?> parts, List<String> names) {
        int[] numbers = new int[names.size()];
        parts.forEach((name, value) -> {
            if (!names.contains(String.valueOf(name)) || !(value instanceof Long whole)) {
                throw new BadInputException(quote(name + ": " + value) + " is not supported; give whole numbers for "
                        + String.join(", ", names) + ".");
            }
            numbers[names.indexOf(String.valueOf(name))] = Math.toIntExact(whole);
        });
        return numbers;
    }
}
