package dev.varve.algorithms.kernel;

/** A value for each lane of some rows. A row's values lie side by side. */
public abstract sealed class LaneValues {
    /** With the array header this makes 64 bytes, so that the rows of a large array start on cache lines. */
    private static final int PADDING_BYTES = 48;

    /** The distance between rows: the number of lanes, or a few more. */
    public final int stride;

    final int length;
    /** The index that row 0 would have. */
    private final int origin;

    private LaneValues(int from, int to, int stride, int bytes) {
        this.stride = stride;
        length = arrayLength(PADDING_BYTES / bytes + (long) (to - from) * stride);
        origin = PADDING_BYTES / bytes - from * stride;
    }

    /** Allocates zeros for rows {@code [from, to)} without padding, for values that no kernel works on. */
    public static Doubles packed(int from, int to, int lanes) {
        return new Doubles(from, to, lanes);
    }

    /** @throws OutOfMemoryError if the length is too large for an array, which makes the engine use fewer lanes */
    public static int arrayLength(long length) {
        if (length > Integer.MAX_VALUE - 8) {
            throw new OutOfMemoryError("one array cannot hold " + length + " values");
        }
        return (int) length;
    }

    /** The index of a row's first lane. */
    public final int at(int row) {
        return origin + row * stride;
    }

    public abstract double get(int at);

    public abstract void set(int at, double value);

    public final double get(int row, int lane) {
        return get(at(row) + lane);
    }

    public final void set(int row, int lane, double value) {
        set(at(row) + lane, value);
    }

    public final void add(int row, int lane, double value) {
        int at = at(row) + lane;
        set(at, get(at) + value);
    }

    /** In double precision. */
    public static final class Doubles extends LaneValues {
        public final double[] values;

        Doubles(int from, int to, int stride) {
            super(from, to, stride, Double.BYTES);
            values = new double[length];
        }

        @Override
        public double get(int at) {
            return values[at];
        }

        @Override
        public void set(int at, double value) {
            values[at] = value;
        }
    }

    static final class Floats extends LaneValues {
        final float[] values;

        Floats(int from, int to, int stride) {
            super(from, to, stride, Float.BYTES);
            values = new float[length];
        }

        @Override
        public double get(int at) {
            return values[at];
        }

        @Override
        public void set(int at, double value) {
            values[at] = (float) value;
        }
    }
}
