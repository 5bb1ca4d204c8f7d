/** Decodes JSON. */
@Internal
@NullMarked
package dev.varve.formats.json;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
