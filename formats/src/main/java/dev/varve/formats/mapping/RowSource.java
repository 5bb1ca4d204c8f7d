package dev.varve.formats.mapping;

import dev.varve.schemas.TimeScale;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rows of one file. */
public interface RowSource extends Closeable {
    /** Returns null at the end. */
    @Nullable
    InputRecord next() throws IOException;

    /** Reads on as far as the rows are plain. Returns null if the next one is not, or if the format has no such rows. */
    default @Nullable PlainRows nextPlain() {
        return null;
    }

    /** Whether rows need a time even if the first rows have none. */
    default boolean expectsTimes() {
        return false;
    }

    /** The unit of numeric times, if the file says it. */
    default Optional<TimeScale> timeUnit() {
        return Optional.empty();
    }

    /** Whether the file says that none of its edges has a direction. Otherwise each record may say so. */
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
