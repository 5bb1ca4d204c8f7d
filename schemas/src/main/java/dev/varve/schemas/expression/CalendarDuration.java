package dev.varve.schemas.expression;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Period;
import java.time.ZonedDateTime;

/** Cypher's duration. Months, days and seconds are kept apart, since months and days vary in length. */
@SuppressWarnings("JavaPeriodGetDays") // Days are kept apart from months.
public record CalendarDuration(Period date, Duration time) implements Serializable {
    /** Reads ISO 8601, such as {@code P1M2DT3H}. */
    static CalendarDuration parse(String text) {
        int clock = text.indexOf('T');
        String date = clock < 0 ? text : text.substring(0, clock);
        try {
            return new CalendarDuration(
                    clock > 0 && date.equals("P")
                            ? Period.ZERO
                            : Period.parse(date).normalized(),
                    clock < 0 ? Duration.ZERO : Duration.parse("P" + text.substring(clock)));
        } catch (DateTimeException e) {
            throw new BadInputException(
                    quote(text) + " is not a duration; write ISO 8601, such as 'P7D' or 'PT90M'.", e);
        }
    }

    /** Its days, as 24 hours each, and its time. */
    public Duration withoutMonths() {
        return time.plusDays(date.getDays());
    }

    /** Each field is the whole of its group in one unit: years and months; weeks and days; and the others. */
    long field(String name) {
        return switch (name) {
            case "years" -> date.toTotalMonths() / 12;
            case "months" -> date.toTotalMonths();
            case "weeks" -> date.getDays() / 7;
            case "days" -> date.getDays();
            case "hours" -> time.toHours();
            case "minutes" -> time.toMinutes();
            case "seconds" -> time.toSeconds();
            case "milliseconds" -> time.toMillis();
            default ->
                throw new BadInputException("a duration has no field " + quote(name)
                        + "; use one of years, months, weeks, days, hours, minutes, seconds, milliseconds.");
        };
    }

    CalendarDuration times(int factor) {
        return new CalendarDuration(date.multipliedBy(factor).normalized(), time.multipliedBy(factor));
    }

    CalendarDuration negated() {
        return new CalendarDuration(date.negated(), time.negated());
    }

    CalendarDuration plus(CalendarDuration other) {
        return new CalendarDuration(date.plus(other.date).normalized(), time.plus(other.time));
    }

    ZonedDateTime after(ZonedDateTime start) {
        return start.plus(date).plus(time);
    }

    /** ISO 8601. */
    @Override
    public String toString() {
        return date.isZero()
                ? time.toString()
                : date + (time.isZero() ? "" : time.toString().substring(1));
    }
}
