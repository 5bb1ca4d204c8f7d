/** The inner loops, which serve all lanes with one visit of an arc. */
@Internal
@NullMarked
package dev.varve.algorithms.kernel;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
