/** The algorithms, and the registry from which every interface offers them. */
@Internal
@NullMarked
package dev.varve.algorithms.library;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
