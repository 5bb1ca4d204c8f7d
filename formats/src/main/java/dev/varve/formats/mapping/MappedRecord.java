package dev.varve.formats.mapping;

import dev.varve.schemas.Activity;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The activities of one record.
 *
 * @param activities all but the removals that end its intervals
 */
public record MappedRecord(List<Activity> activities, List<Interval> intervals) {
    public static final MappedRecord EMPTY = new MappedRecord(List.of(), List.of());

    /** @param removal null if the interval has no end */
    public record Interval(Activity addition, @Nullable Activity removal) {}

    /** The removals that end its intervals. */
    public List<Activity> endings() {
        return intervals.isEmpty()
                ? List.of()
                : intervals.stream()
                        .flatMap(interval -> Stream.ofNullable(interval.removal))
                        .toList();
    }
}
