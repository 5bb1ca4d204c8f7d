/** Algorithms on Flink, as delta iterations or through Gelly; the registry of all algorithms; the job jar. */
@Internal
@NullMarked
package dev.varve.queryjob;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
