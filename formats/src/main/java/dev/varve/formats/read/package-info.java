/** Finds files, picks the decoder for each, and reads them as one history. */
@Internal
@NullMarked
package dev.varve.formats.read;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
