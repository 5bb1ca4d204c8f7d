/** Benchmarks of Varve, alone and against other systems (peers) on the same data in the same run. */
@Internal
@NullMarked
package dev.varve.benchmarks;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
