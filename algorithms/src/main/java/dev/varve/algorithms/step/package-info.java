/** An algorithm as a step over one partition, and the exchange between partitions that both engines carry. */
@Internal
@NullMarked
package dev.varve.algorithms.step;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
