/** Seeded synthetic histories. */
@Internal
@NullMarked
package dev.varve.cli.generate;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
