/** The {@code varve} command. */
@Internal
@NullMarked
package dev.varve.cli;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
