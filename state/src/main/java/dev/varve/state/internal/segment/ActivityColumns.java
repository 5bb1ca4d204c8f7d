package dev.varve.state.internal.segment;

import dev.varve.state.internal.codec.PropertyColumn;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Activities as parallel arrays, with ids and labels as numbers. */
final class ActivityColumns {
    /** The {@code dst} of a vertex operation, so that it sorts before the vertex's edges. */
    static final int NO_TARGET = -1;

    /** The {@code label} of a vertex operation that gives none. */
    static final int NO_LABEL = -1;

    private static final int LONGS_PER_LINE = 8;

    int size;
    int[] src = {};
    int[] dst = {};
    int[] label = {};
    byte[] op = {};
    long[] time = {};
    long[] seq = {};
    long[] source = {};
    long[] position = {};
    /** NaN where none is given. */
    double[] weight = {};

    byte[] @Nullable [] properties = {};

    /** The properties that a reader's {@link Region#columns} name. They are not copied with a row. */
    List<PropertyColumn> named = List.of();

    /** Makes room for {@code more} additional rows. */
    void reserve(int more) {
        if (size + more > src.length) {
            int capacity = Math.max(size + more, Math.max(16, src.length + src.length / 2));
            src = Arrays.copyOf(src, capacity);
            dst = Arrays.copyOf(dst, capacity);
            label = Arrays.copyOf(label, capacity);
            op = Arrays.copyOf(op, capacity);
            time = Arrays.copyOf(time, capacity);
            seq = Arrays.copyOf(seq, capacity);
            source = Arrays.copyOf(source, capacity);
            position = Arrays.copyOf(position, capacity);
            weight = Arrays.copyOf(weight, capacity);
            properties = Arrays.copyOf(properties, capacity);
        }
    }

    void add(ActivityColumns from, int row) {
        reserve(1);
        src[size] = from.src[row];
        dst[size] = from.dst[row];
        label[size] = from.label[row];
        op[size] = from.op[row];
        time[size] = from.time[row];
        seq[size] = from.seq[row];
        source[size] = from.source[row];
        position[size] = from.position[row];
        weight[size] = from.weight[row];
        setProperties(size++, from.properties[row]);
    }

    /** Appends the rows at {@code [start, start + count)}. */
    void add(ActivityColumns from, int start, int count) {
        reserve(count);
        System.arraycopy(from.src, start, src, size, count);
        System.arraycopy(from.dst, start, dst, size, count);
        System.arraycopy(from.label, start, label, size, count);
        System.arraycopy(from.op, start, op, size, count);
        System.arraycopy(from.time, start, time, size, count);
        System.arraycopy(from.seq, start, seq, size, count);
        System.arraycopy(from.source, start, source, size, count);
        System.arraycopy(from.position, start, position, size, count);
        System.arraycopy(from.weight, start, weight, size, count);
        System.arraycopy(from.properties, start, properties, size, count);
        size += count;
    }

    /** Spares the garbage collector's write barrier for the many rows without properties. */
    void setProperties(int row, byte @Nullable [] bytes) {
        if (bytes != null || properties[row] != null) {
            properties[row] = bytes;
        }
    }

    /** Brings the wide columns into this core's cache, and returns a number that the caller must keep. */
    long prefetch() {
        long sum = touch(time, 0, size) + touch(seq, 0, size) + touch(source, 0, size) + touch(position, 0, size);
        for (int row = 0; row < size; row += LONGS_PER_LINE) {
            sum += Double.doubleToRawLongBits(weight[row]) + src[row] + label[row] + (properties[row] == null ? 0 : 1);
        }
        return sum;
    }

    static long touch(long[] column, int from, int to) {
        long sum = 0;
        for (int row = from; row < to; row += LONGS_PER_LINE) {
            sum += column[row];
        }
        return sum;
    }

    private boolean samePair(int row, int other) {
        return src[row] == src[other] && dst[row] == dst[other];
    }

    boolean sameEdge(int row, int other) {
        return samePair(row, other) && label[row] == label[other];
    }

    /** Compares rows in the order in which a segment stores them. A vertex's own operations are not sorted by label. */
    int compare(int row, ActivityColumns others, int other) {
        if (src[row] != others.src[other]) {
            return src[row] - others.src[other];
        }
        if (dst[row] != others.dst[other]) {
            return dst[row] - others.dst[other];
        }
        return label[row] != others.label[other] && dst[row] != NO_TARGET
                ? label[row] - others.label[other]
                : compareOrderKeys(row, others, other);
    }

    /** Compares rows in the order in which activities apply. */
    int compareOrderKeys(int row, ActivityColumns others, int other) {
        if (time[row] != others.time[other]) {
            return Long.compare(time[row], others.time[other]);
        }
        if (seq[row] != others.seq[other]) {
            return Long.compare(seq[row], others.seq[other]);
        }
        return source[row] != others.source[other]
                ? Long.compare(source[row], others.source[other])
                : Long.compare(position[row], others.position[other]);
    }
}
