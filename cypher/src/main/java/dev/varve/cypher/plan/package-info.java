/** Chooses the steps that match a pattern, and their order. */
@Internal
@NullMarked
package dev.varve.cypher.plan;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
