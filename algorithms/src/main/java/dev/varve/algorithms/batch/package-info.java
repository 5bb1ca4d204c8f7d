/** A batch of snapshots in memory: the union of their arcs, each with the lanes that hold it. */
@Internal
@NullMarked
package dev.varve.algorithms.batch;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
