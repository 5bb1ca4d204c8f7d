package dev.varve.algorithms.batch;

import dev.varve.state.query.TimeRange;

/** Packs a time into the bits of a double, exactly and in order. A plain cast would lose digits. */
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
