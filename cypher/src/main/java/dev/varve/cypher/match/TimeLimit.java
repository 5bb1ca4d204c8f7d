package dev.varve.cypher.match;

import dev.varve.schemas.TimeScale;

/**
 * When a contact may lie, relative to some times that are known by then. Both ends are included.
 *
 * @param members indexes of {@link Search#times}
 * @param earliest for each member, the least that the contact may be after it; {@code -NONE} for no limit
 * @param latest the most; {@link #NONE} for no limit
 */
public record TimeLimit(int[] members, long[] earliest, long[] latest) {
    /** Beyond any difference of two times, and still safe to add to one. */
    public static final long NONE = 2 * TimeScale.MAX_TIME + 1;

    long first(long[] times) {
        long first = -NONE;
        for (int i = 0; i < members.length; i++) {
            first = Math.max(first, times[members[i]] + earliest[i]);
        }
        return first;
    }

    long last(long[] times) {
        long last = NONE;
        for (int i = 0; i < members.length; i++) {
            last = Math.min(last, times[members[i]] + latest[i]);
        }
        return last;
    }
}
