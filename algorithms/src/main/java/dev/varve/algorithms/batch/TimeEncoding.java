package dev.varve.algorithms.batch;

import dev.varve.state.query.TimeRange;

/**
 * A time as a double, exactly and in the same order. Its number is not the time, for which a double has too few digits.
 */
public final class TimeEncoding {
    private static final long EARLIEST = TimeRange.ALL.from();

    private TimeEncoding() {}

    public static double encode(long time) {
        return Double.longBitsToDouble(time - EARLIEST);
    }

    public static long decode(double value) {
        return Double.doubleToRawLongBits(value) + EARLIEST;
    }
}
