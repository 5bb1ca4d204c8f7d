/** Weakly and strongly connected components. */
@Internal
@NullMarked
package dev.varve.algorithms.library.components;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
