package dev.varve.state.internal.replay;

import java.util.Arrays;

/** A set of times. The bounds ascend: the first time of an interval, the first time after it, and so on. */
public record IntervalSet(long[] bounds) {
    public static final IntervalSet NONE = new IntervalSet(new long[0]);

    static final IntervalSet ALL = of(Long.MIN_VALUE, Long.MAX_VALUE);

    public static IntervalSet of(long from, long until) {
        return from < until ? new IntervalSet(new long[] {from, until}) : NONE;
    }

    public boolean isEmpty() {
        return bounds.length == 0;
    }

    boolean contains(long time) {
        int found = Arrays.binarySearch(bounds, time);
        return (found >= 0 ? found : -found) % 2 == 0;
    }

    /** Whether the set is one interval that includes {@code [from, until)}. */
    boolean spans(long from, long until) {
        return bounds.length == 2 && bounds[0] <= from && until <= bounds[1];
    }

    public IntervalSet and(IntervalSet other) {
        return combine(other, false, false, true);
    }

    public IntervalSet or(IntervalSet other) {
        return combine(other, true, true, true);
    }

    public IntervalSet without(IntervalSet other) {
        return combine(other, true, false, false);
    }

    private IntervalSet combine(IntervalSet other, boolean onlyHere, boolean onlyThere, boolean both) {
        long[] theirs = other.bounds;
        long[] result = new long[bounds.length + theirs.length];
        int size = 0;
        for (int i = 0, j = 0; i < bounds.length || j < theirs.length; ) {
            long time = j == theirs.length || (i < bounds.length && bounds[i] < theirs[j]) ? bounds[i] : theirs[j];
            i += i < bounds.length && bounds[i] == time ? 1 : 0;
            j += j < theirs.length && theirs[j] == time ? 1 : 0;
            boolean inside = i % 2 == 1 ? (j % 2 == 1 ? both : onlyHere) : j % 2 == 1 && onlyThere;
            if (inside != (size % 2 == 1)) {
                result[size++] = time;
            }
        }
        return size == 0 ? NONE : new IntervalSet(Arrays.copyOf(result, size));
    }
}
