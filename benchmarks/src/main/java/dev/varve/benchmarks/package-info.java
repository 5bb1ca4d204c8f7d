/** Times Varve beside its peers, on the same data in one run. */
@Internal
@NullMarked
package dev.varve.benchmarks;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
