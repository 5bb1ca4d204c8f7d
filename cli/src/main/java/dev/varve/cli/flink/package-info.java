/** The choice of a Flink cluster. */
@Internal
@NullMarked
package dev.varve.cli.flink;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
