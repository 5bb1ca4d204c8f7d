package dev.varve.formats.mapping;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The rows of one file. */
public interface RowSource extends Closeable {
    /** Null at the end. */
    @Nullable
    RawRow next() throws IOException;

    /** Whether every row should have a time, given that its first rows have none. */
    default boolean expectsTimes() {
        return false;
    }

    /** Whether the file says that its edges have no direction. */
    default boolean isUndirected() {
        return false;
    }

    /** What its rows' numbers count. */
    default String unit() {
        return "line";
    }

    default String header() {
        return "";
    }

    @Override
    default void close() throws IOException {}
}
