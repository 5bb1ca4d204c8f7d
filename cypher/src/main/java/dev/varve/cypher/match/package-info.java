/** The steps that match a pattern. */
@Internal
@NullMarked
package dev.varve.cypher.match;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
