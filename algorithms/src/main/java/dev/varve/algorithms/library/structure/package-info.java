/** Degrees, triangles, cores and other measures of structure. */
@Internal
@NullMarked
package dev.varve.algorithms.library.structure;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
