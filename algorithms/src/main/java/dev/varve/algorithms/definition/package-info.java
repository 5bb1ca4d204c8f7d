/** What an algorithm tells the catalogue: its name, parameters and columns. */
@Internal
@NullMarked
package dev.varve.algorithms.definition;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
