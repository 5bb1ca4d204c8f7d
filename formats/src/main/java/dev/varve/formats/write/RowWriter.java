package dev.varve.formats.write;

import org.jspecify.annotations.Nullable;

/** Writes rows whose cells are strings, longs, doubles, booleans or null. A failure is an {@link UncheckedIOException}. */
public interface RowWriter {
    void write(@Nullable Object... cells);

    /** Writes out any buffered rows. */
    default void flush() {}

    /** How many cells were changed so that a spreadsheet does not run them. */
    default long guardedCells() {
        return 0;
    }
}
