/** Shared test support: random histories, and slow but obviously correct reference results. */
@Internal
@NullMarked
package dev.varve.testkit;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
