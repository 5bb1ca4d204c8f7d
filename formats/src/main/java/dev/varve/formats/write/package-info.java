/** Writes results as a table, CSV or JSON Lines. */
@Internal
@NullMarked
package dev.varve.formats.write;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
