/** Chooses how to run an algorithm over many snapshots, and plans its memory. */
@Internal
@NullMarked
package dev.varve.algorithms.plan;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
