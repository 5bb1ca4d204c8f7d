package dev.varve.state.query;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.segment.Region;
import java.util.Set;

/**
 * A range of time, both ends included.
 *
 * @param labels only edges with these labels count; empty for all labels
 */
public record TimeRange(long from, long to, Set<String> labels) {
    /** All times and all labels. */
    public static final TimeRange ALL = new TimeRange(-TimeScale.MAX_TIME, TimeScale.MAX_TIME, Set.of());

    /** Throws {@link BadInputException} if {@code from} is after {@code to}. */
    public TimeRange {
        if (from > to) {
            throw BadInputException.of("the range of times ends before it starts; check {from} and {to}.");
        }
        labels = Set.copyOf(labels);
    }

    /** A range with all labels. */
    public TimeRange(long from, long to) {
        this(from, to, Set.of());
    }

    Region region() {
        return Region.ALL.between(from, to);
    }
}
