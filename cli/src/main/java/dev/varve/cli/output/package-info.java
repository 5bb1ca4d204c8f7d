/** Where results go, and in what format. */
@Internal
@NullMarked
package dev.varve.cli.output;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
