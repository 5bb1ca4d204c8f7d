/** Runs an algorithm over many snapshots: requests, result sinks, and the in-process engine. */
@Internal
@NullMarked
package dev.varve.algorithms;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
