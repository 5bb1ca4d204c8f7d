/** Runs an algorithm over many snapshots: what an engine is asked, what it answers, and the engine that runs in process. */
@Internal
@NullMarked
package dev.varve.algorithms;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
