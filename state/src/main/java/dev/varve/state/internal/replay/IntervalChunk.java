package dev.varve.state.internal.replay;

import dev.varve.state.internal.segment.ActivityChunk;

/** A few {@link EdgeInterval}s as parallel arrays, without their properties. An interval may be empty. */
final class IntervalChunk {
    static final int CAPACITY = ActivityChunk.CAPACITY;

    final int[] src = new int[CAPACITY];
    final int[] dst = new int[CAPACITY];
    final int[] label = new int[CAPACITY];
    final long[] from = new long[CAPACITY];
    final long[] until = new long[CAPACITY];
    final long[] addedAt = new long[CAPACITY];

    /** Undefined unless the reader needs weights. */
    final double[] weight = new double[CAPACITY];

    int size;

    void add(EdgeInterval edge) {
        src[size] = edge.src;
        dst[size] = edge.dst;
        label[size] = edge.label;
        from[size] = edge.from;
        until[size] = edge.until;
        addedAt[size] = edge.addedAt;
        weight[size++] = edge.weight;
    }
}
