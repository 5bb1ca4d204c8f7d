package dev.varve.state.query;

import java.util.Arrays;

/** A set of times. The bounds ascend: the first time of an interval, the first time after it, and so on. */
record IntervalSet(long[] bounds) {
    static final IntervalSet NONE = new IntervalSet(new long[0]);

    static IntervalSet of(long from, long until) {
        return from < until ? new IntervalSet(new long[] {from, until}) : NONE;
    }

    boolean isEmpty() {
        return bounds.length == 0;
    }

    IntervalSet and(IntervalSet other) {
        return combine(other, false, false, true);
    }

    IntervalSet or(IntervalSet other) {
        return combine(other, true, true, true);
    }

    IntervalSet without(IntervalSet other) {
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
