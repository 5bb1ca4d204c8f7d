/** Typed parameters and their arguments, shared by all interfaces. */
@Internal
@NullMarked
package dev.varve.schemas.parameter;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
