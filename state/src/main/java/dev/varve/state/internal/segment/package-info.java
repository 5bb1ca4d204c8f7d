/**
 * Segments: the immutable files that hold vertex versions.
 *
 * <p>A version is stored as the activities that set it apart from the one before, so it costs what changed. A segment
 * sorts activities by source vertex, target, label and then the order in which they apply. It needs nothing from other
 * segments, so a late activity rewrites nothing: readers merge all segments, and replay.
 */
@Internal
@NullMarked
package dev.varve.state.internal.segment;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
