package dev.varve.state.segment;

/**
 * How finely a segment is cut.
 *
 * @param stripeActivities the most in one stripe, which a reader decodes at once
 * @param columns into how many ranges the targets are cut, so that a vertex's in-edges are one range's blocks
 */
public record Grid(int stripeActivities, int columns) {
    /** For a file that is only read from end to end, beside many others. */
    public static final Grid SEQUENTIAL = new Grid(1 << 12, 1);

    private static final int STRIPE = 1 << 15;
    private static final int MOST_COLUMNS = 32;

    /** For a committed segment: no more columns than leave each block worth its header. */
    public static Grid forActivities(long count) {
        return new Grid(STRIPE, (int) Math.max(1, Math.min(MOST_COLUMNS, count * MOST_COLUMNS / STRIPE)));
    }
}
