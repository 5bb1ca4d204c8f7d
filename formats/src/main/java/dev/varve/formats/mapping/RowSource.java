package dev.varve.formats.mapping;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The rows of one file. */
public interface RowSource extends Closeable {
    /** Returns null at the end. */
    @Nullable
    RawRow next() throws IOException;

    /** Whether rows need a time even if the first rows have none. */
    default boolean expectsTimes() {
        return false;
    }

    /** Whether the file says that its edges have no direction. */
    default boolean isUndirected() {
        return false;
    }

    /** What a row's number counts in messages: lines or records. */
    default String unit() {
        return "line";
    }

    default String header() {
        return "";
    }

    @Override
    default void close() throws IOException {}
}
