/** Decodes edge lists, CSV, TSV, KONECT and Matrix Market. */
@Internal
@NullMarked
package dev.varve.formats.table;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
