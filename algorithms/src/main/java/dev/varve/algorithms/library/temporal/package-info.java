/** Algorithms whose paths respect the order of time. */
@Internal
@NullMarked
package dev.varve.algorithms.library.temporal;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
