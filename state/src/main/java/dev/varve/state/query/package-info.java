/** Questions about a graph's past that read only what they need. Start with {@link dev.varve.state.query.GraphQueries}. */
@NullMarked
package dev.varve.state.query;

import org.jspecify.annotations.NullMarked;
