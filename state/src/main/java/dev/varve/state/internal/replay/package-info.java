/** Replays activities for up to 64 snapshots at once, with each set of snapshots as the bits of a long. */
@Internal
@NullMarked
package dev.varve.state.internal.replay;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
