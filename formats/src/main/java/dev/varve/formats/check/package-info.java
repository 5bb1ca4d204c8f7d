/** Finds where input that can be read may still not give the graph that was meant. */
@Internal
@NullMarked
package dev.varve.formats.check;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
