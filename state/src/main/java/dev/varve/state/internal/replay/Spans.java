package dev.varve.state.internal.replay;

/**
 * A span is a range of consecutive snapshots, packed into an int: the index of the first, and the index after the last. Its sign
 * says that it belongs to the same arc as the span before it.
 */
public final class Spans {
    public static final int MAX_SNAPSHOTS = (1 << 15) - 1;
    static final int SAME_ARC = Integer.MIN_VALUE;
    private static final int BITS = 15;

    private Spans() {}

    public static int of(int first, int stop) {
        return stop << BITS | first;
    }

    public static int first(int span) {
        return span & MAX_SNAPSHOTS;
    }

    public static int stop(int span) {
        return span >> BITS & MAX_SNAPSHOTS;
    }

    public static boolean continuesArc(int span) {
        return span < 0;
    }

    /** Whether a span includes all of {@code [from, to)}. */
    public static boolean covers(int span, int from, int to) {
        return ((from - first(span)) | (stop(span) - to)) >= 0;
    }

    /** Whether a span includes any of {@code [from, to)}. */
    public static boolean overlaps(int span, int from, int to) {
        return ((first(span) - to) & (from - stop(span))) < 0;
    }

    /** A span's lanes in the batch of {@code count} snapshots that starts at {@code base}. */
    public static long lanes(int span, int base, int count) {
        return below(stop(span) - base, count) & ~below(first(span) - base, count);
    }

    /** The mask of the lanes below one, which may lie outside the batch. */
    private static long below(int lane, int count) {
        int over = (lane & ~(lane >> 31)) - count;
        int clamped = count + (over & (over >> 31));
        return ((1L << clamped) - 1) | -(clamped >> 6);
    }
}
