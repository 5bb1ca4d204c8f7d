/** The commands {@code broker}, {@code produce} and {@code ingest}. */
@Internal
@NullMarked
package dev.varve.cli.stream;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
