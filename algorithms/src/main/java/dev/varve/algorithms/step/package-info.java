/** An algorithm as a step over one partition, and the messages between partitions that both engines use. */
@Internal
@NullMarked
package dev.varve.algorithms.step;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
