package dev.varve.schemas;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.zone.ZoneOffsetTransition;

/**
 * Time cut into periods of one length, by the clocks of one zone. A period starts when the local clock shows a multiple
 * of the length, or jumps over one. So a day may have 23 or 25 hours.
 */
@Internal
public record Periods(Span length, TimeScale scale, ZoneId zone) implements Serializable {
    /** The last boundary at or before a time. */
    public long floor(long time) {
        for (long latest = time; ; ) {
            long offset = offset(latest);
            ZoneOffsetTransition change = zone.getRules().previousTransition(Instant.ofEpochMilli(latest + 1));
            long candidate = Math.max(
                    length.floor(latest + offset, scale) - offset,
                    change == null ? Long.MIN_VALUE : change.getInstant().toEpochMilli());
            if (isBoundary(candidate)) {
                return candidate;
            }
            latest = candidate - 1;
        }
    }

    /** The first boundary after a time. */
    public long next(long time) {
        long candidate = time;
        do {
            long offset = offset(candidate);
            ZoneOffsetTransition change = zone.getRules().nextTransition(Instant.ofEpochMilli(candidate));
            candidate = Math.min(
                    length.ceiling(candidate + offset + 1, scale) - offset,
                    change == null ? Long.MAX_VALUE : change.getInstant().toEpochMilli());
        } while (!isBoundary(candidate));
        return candidate;
    }

    /** As {@link Span#step}, but days and months keep the local time of day. */
    public long step(long time, long count) {
        if (!length.isWholeDays() || zone.equals(ZoneOffset.UTC)) {
            return length.step(time, count);
        }

        ZonedDateTime start = Instant.ofEpochMilli(time).atZone(zone);
        long days = Duration.ofMillis(length.millis()).toDays();
        return start.plusMonths(count * length.months())
                .plusDays(count * days)
                .toInstant()
                .toEpochMilli();
    }

    /** The number of the period that ends at a boundary. For days and months, neighbouring periods have neighbouring numbers. */
    public long number(long boundary) {
        return length.number(length.floor(boundary + offset(boundary), scale));
    }

    /** Where the clock is set back, an hour that comes twice is two periods, but a longer period starts only once. */
    private boolean isBoundary(long time) {
        long local = time + offset(time);
        long start = length.floor(local, scale);
        if (start != local) {
            return start > time - 1 + offset(time - 1);
        }
        ZonedDateTime moment = Instant.ofEpochMilli(time).atZone(zone);
        long sinceFirst = time - moment.withEarlierOffsetAtOverlap().toInstant().toEpochMilli();
        return sinceFirst == 0 || (!length.isWholeDays() && length.millis() <= sinceFirst);
    }

    private long offset(long time) {
        return 1000L * zone.getRules().getOffset(Instant.ofEpochMilli(time)).getTotalSeconds();
    }
}
