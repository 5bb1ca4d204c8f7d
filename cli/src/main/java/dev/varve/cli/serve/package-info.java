/** The commands {@code serve} and {@code demo}. */
@Internal
@NullMarked
package dev.varve.cli.serve;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
