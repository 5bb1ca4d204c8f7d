/** Reads activities from files as people have them. What cannot be told for sure is refused, naming the flag for it. */
@Internal
@NullMarked
package dev.varve.formats.read;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
