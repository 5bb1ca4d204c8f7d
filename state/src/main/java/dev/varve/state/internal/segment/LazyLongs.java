package dev.varve.state.internal.segment;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A column of a {@link BufferPage} that takes no room while all its values are the same. */
final class LazyLongs {
    private long constant;

    /** Null while all values are {@link #constant}. */
    long @Nullable [] values;

    /** Sets the row after the last, in a page of some capacity. */
    void append(int row, long value, int capacity) {
        if (values == null && (row == 0 || value == constant)) {
            constant = value;
            return;
        }
        if (values == null) {
            values = new long[capacity];
            Arrays.fill(values, 0, row, constant);
        }
        values[row] = value;
    }

    long get(int row) {
        return values == null ? constant : values[row];
    }

    void grow(int capacity) {
        values = values == null ? null : Arrays.copyOf(values, capacity);
    }

    long bytes() {
        return values == null ? 0 : (long) values.length * Long.BYTES;
    }
}
