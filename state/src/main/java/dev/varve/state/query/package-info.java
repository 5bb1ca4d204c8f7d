/** Queries on a graph's history that read only what they need. See {@link dev.varve.state.query.GraphQueries}. */
@NullMarked
package dev.varve.state.query;

import org.jspecify.annotations.NullMarked;
