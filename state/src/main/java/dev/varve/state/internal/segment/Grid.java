package dev.varve.state.internal.segment;

/**
 * How a segment is cut.
 *
 * @param stripeActivities how many make a stripe, which a reader decodes at once
 * @param columns into how many ranges the targets are cut, so that a vertex's in-edges are one range's blocks
 * @param sliceEnds the last time of each slice but the last; none for the layout by vertex
 */
public record Grid(int stripeActivities, int columns, long[] sliceEnds) {
    /** For a file that is only read from end to end, beside many others. */
    public static final Grid SEQUENTIAL = new Grid(1 << 12, 1, new long[0]);

    private static final int STRIPE = 1 << 15;
    private static final int SMALL_STRIPE = 1 << 12;

    /** By vertex and then time, with no more columns than leave each block worth its header. */
    public static Grid forActivities(long count) {
        return new Grid(
                STRIPE, count >= 1 << 22 ? 64 : (int) Math.max(1, Math.min(32, count * 32 / STRIPE)), new long[0]);
    }

    /** By slice of time and then vertex. A reader may hold a stripe of every slice, so stripes are small. */
    public static Grid byTime(long[] sliceEnds) {
        return new Grid(SMALL_STRIPE, 1, sliceEnds);
    }
}
