package dev.varve.queries.catalog;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Receives a query's rows, typed by their {@link Column columns}. It may keep and change each array. */
public interface RowConsumer {
    void accept(@Nullable Object... cells);

    /** Receives the rows that a function gives for {@code [0, count)}. It may be called later, and on other threads. */
    default void acceptAll(int count, IntFunction<@Nullable Object[]> rows) {
        for (int row = 0; row < count; row++) {
            accept(rows.apply(row));
        }
    }
}
