/** Typed parameters and their arguments, and messages that name them, for all interfaces. */
@Internal
@NullMarked
package dev.varve.schemas.parameter;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
