/**
 * Compaction: turns committed segments into snapshot groups, an idea from ImmortalGraph. A group is the graph at its start
 * plus the activities within it, so a query about its time reads nothing older.
 */
@Internal
@NullMarked
package dev.varve.state.internal.group;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
