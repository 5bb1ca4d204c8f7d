/** Rows with masks of lanes, and the stages that they pass through. */
@Internal
@NullMarked
package dev.varve.cypher.runtime;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
