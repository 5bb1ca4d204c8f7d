/** How a streaming job writes to a store: each record of a topic exactly once, and one job at a time. */
@Internal
@NullMarked
package dev.varve.state.internal.stream;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
