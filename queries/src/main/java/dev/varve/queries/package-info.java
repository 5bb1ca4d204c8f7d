/** Runs any algorithm or query from Java. Start with {@link dev.varve.queries.Query}. */
@NullMarked
package dev.varve.queries;

import org.jspecify.annotations.NullMarked;
