package dev.varve.queries.catalog;

import org.jspecify.annotations.Nullable;

/** Receives a query's rows, whose cells are as their {@link Column columns} say. It may keep and change each array. */
public interface RowConsumer {
    void accept(@Nullable Object... cells);
}
