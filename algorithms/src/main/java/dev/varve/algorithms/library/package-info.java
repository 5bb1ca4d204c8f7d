/** The list of built-in algorithms. The packages below group them by problem. */
@Internal
@NullMarked
package dev.varve.algorithms.library;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
