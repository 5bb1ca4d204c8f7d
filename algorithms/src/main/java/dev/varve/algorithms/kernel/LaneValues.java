package dev.varve.algorithms.kernel;

/** A value for each lane of some rows. A row's values lie side by side. */
public final class LaneValues {
    /** With the array's header this makes 64 bytes, so that the rows of a large array start on cache lines. */
    private static final int PADDING = 6;

    public final double[] values;
    /** The distance between rows: the number of lanes, or a few more. */
    public final int stride;

    private final int firstRow;

    /** Zeros, for rows {@code [from, to)}. */
    LaneValues(int from, int to, int stride) {
        long length = PADDING + (long) (to - from) * stride;
        if (length > Integer.MAX_VALUE - 8) {
            throw new OutOfMemoryError("one array cannot hold " + length + " values");
        }
        this.values = new double[(int) length];
        this.stride = stride;
        this.firstRow = from;
    }

    /** Where a row's first lane is. */
    public int at(int row) {
        return PADDING + (row - firstRow) * stride;
    }
}
