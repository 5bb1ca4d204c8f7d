/** Finds users' programs, and runs them as steps. */
@Internal
@NullMarked
package dev.varve.algorithms.plugin;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
