/** The functions and aggregates. */
@Internal
@NullMarked
package dev.varve.cypher.function;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
