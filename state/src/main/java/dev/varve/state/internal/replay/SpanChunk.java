package dev.varve.state.internal.replay;

import org.jspecify.annotations.Nullable;

/**
 * A few edges with the {@link Spans} of snapshots that hold them, as parallel arrays, in order of source. An arc's spans are
 * disjoint and in order, and all lie in one chunk.
 */
public final class SpanChunk {
    public final int[] src;
    public final int[] dst;

    /** Undefined in a scan of pairs. */
    public final int[] label;

    public final int[] span;

    /** Null if all weights are 1, or the scan is of pairs. */
    public final double @Nullable [] weight;

    public int size;

    SpanChunk(int capacity, boolean weighted) {
        src = new int[capacity];
        dst = new int[capacity];
        label = new int[capacity];
        span = new int[capacity];
        weight = weighted ? new double[capacity] : null;
    }

    public double weight(int index) {
        return weight == null ? 1 : weight[index];
    }

    /** Moves the entries in {@code [from, to)} to another index. */
    void move(int from, int to, int into) {
        System.arraycopy(src, from, src, into, to - from);
        System.arraycopy(dst, from, dst, into, to - from);
        System.arraycopy(label, from, label, into, to - from);
        System.arraycopy(span, from, span, into, to - from);
        if (weight != null) {
            System.arraycopy(weight, from, weight, into, to - from);
        }
    }
}
