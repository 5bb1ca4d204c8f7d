/** Algorithms that score how important a vertex is. */
@Internal
@NullMarked
package dev.varve.algorithms.library.centrality;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
