package dev.varve.schemas.expression;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Period;
import java.time.ZonedDateTime;

/** Cypher's duration. Months, days and seconds are kept apart, since months and days vary in length. */
record CalendarDuration(Period date, Duration time) {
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

    CalendarDuration negated() {
        return new CalendarDuration(date.negated(), time.negated());
    }

    CalendarDuration plus(CalendarDuration other) {
        return new CalendarDuration(date.plus(other.date).normalized(), time.plus(other.time));
    }

    ZonedDateTime after(ZonedDateTime start) {
        return start.plus(date).plus(time);
    }
}
