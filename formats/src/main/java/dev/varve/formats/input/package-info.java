/** The bytes and characters of a file or a pipe. */
@Internal
@NullMarked
package dev.varve.formats.input;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
