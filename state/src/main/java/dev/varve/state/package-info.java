/** The store of a graph's history. Open it with {@link dev.varve.state.GraphStore}. */
@NullMarked
package dev.varve.state;

import org.jspecify.annotations.NullMarked;
