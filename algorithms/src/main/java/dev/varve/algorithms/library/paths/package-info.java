/** Shortest paths from one source. */
@Internal
@NullMarked
package dev.varve.algorithms.library.paths;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
