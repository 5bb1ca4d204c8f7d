package dev.varve.queries.catalog;

import org.jspecify.annotations.Nullable;

/** Receives a query's rows, typed by their {@link Column columns}. It may keep and change each array. */
public interface RowConsumer {
    void accept(@Nullable Object... cells);
}
