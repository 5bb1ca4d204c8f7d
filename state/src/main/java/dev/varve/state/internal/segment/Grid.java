package dev.varve.state.internal.segment;

/**
 * How a segment is cut into blocks.
 *
 * @param stripeActivities the number of activities in a stripe, which a reader decodes at once
 * @param columns the number of target ranges; a vertex's in-edges all lie in the blocks of one range
 * @param sliceEnds the last time of each slice but the last; empty for the layout by vertex
 */
public record Grid(int stripeActivities, int columns, long[] sliceEnds) {
    /** For a sort run, which is only read from start to end while it is merged with many others. */
    static final Grid SEQUENTIAL = new Grid(1 << 12, 1, new long[0]);

    private static final int STRIPE = 1 << 15;
    private static final int SMALL_STRIPE = 1 << 12;

    @SuppressWarnings("ReferenceEquality") // Another grid of the same shape is not a sort run.
    boolean isSequential() {
        return this == SEQUENTIAL;
    }

    /** The layout by vertex and then time. Columns are few enough that each block is worth its header. */
    public static Grid forActivities(long count) {
        return new Grid(
                STRIPE, count >= 1 << 22 ? 64 : (int) Math.max(1, Math.min(32, count * 32 / STRIPE)), new long[0]);
    }

    /** By slice of time and then vertex. A reader may hold a stripe of every slice, so stripes are small. */
    public static Grid byTime(long[] sliceEnds) {
        return new Grid(SMALL_STRIPE, 1, sliceEnds);
    }
}
