package dev.varve.state.internal.segment;

/** A few activities as parallel arrays, in the order of {@link ActivityCursor}. There is room for one more than the capacity. */
public final class ActivityChunk {
    /** Small enough for the processor's first cache. */
    public static final int CAPACITY = 512;

    public final int[] src = new int[CAPACITY + 1];
    public final int[] dst = new int[CAPACITY + 1];
    public final int[] label = new int[CAPACITY + 1];

    /** The ordinal of each {@link Op}. */
    public final byte[] op = new byte[CAPACITY + 1];

    public final long[] time = new long[CAPACITY + 1];

    /** NaN where none is given; undefined unless the reader {@link ReadNeeds needs} weights. */
    public final double[] weight = new double[CAPACITY + 1];

    public int size;

    public boolean isFull() {
        return size >= CAPACITY;
    }

    public void add(ActivityCursor activity) {
        src[size] = activity.src();
        dst[size] = activity.dst();
        label[size] = activity.label();
        op[size] = (byte) activity.op().ordinal();
        time[size] = activity.time();
        weight[size++] = activity.weight();
    }

    /** Drops all activities but the last. */
    public void keepLast() {
        int last = size - 1;
        src[0] = src[last];
        dst[0] = dst[last];
        label[0] = label[last];
        op[0] = op[last];
        time[0] = time[last];
        weight[0] = weight[last];
        size = 1;
    }

    /** Appends the rows at {@code order[from, from + count)}. */
    void gather(ActivityColumns rows, int[] order, int from, int count, boolean withWeights) {
        int base = size;
        for (int i = 0; i < count; i++) {
            int row = order[from + i];
            src[base + i] = rows.src[row];
            dst[base + i] = rows.dst[row];
            label[base + i] = rows.label[row];
            op[base + i] = rows.op[row];
            time[base + i] = rows.time[row];
            if (withWeights) {
                weight[base + i] = rows.weight[row];
            }
        }
        size += count;
    }
}
