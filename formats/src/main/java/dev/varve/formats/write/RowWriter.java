package dev.varve.formats.write;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Writes rows whose cells are strings, longs, doubles, booleans or null. A failure is an {@link UncheckedIOException}. */
public interface RowWriter {
    void write(@Nullable Object... cells);

    /** Writes the rows that a function gives for {@code [0, count)}. It may be called later, and on other threads. */
    default void writeAll(int count, IntFunction<@Nullable Object[]> rows) {
        for (int row = 0; row < count; row++) {
            write(rows.apply(row));
        }
    }

    /** Writes out any buffered rows. */
    default void flush() {}

    /** How many cells were changed so that a spreadsheet does not run them. */
    default long guardedCells() {
        return 0;
    }
}
