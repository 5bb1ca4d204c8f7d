package dev.varve.state.internal.replay;

import dev.varve.schemas.Op;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.SegmentSummary;
import dev.varve.state.internal.segment.Segments;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * When each vertex was removed. A removal ends edges anywhere in the grid and may arrive after them, so every reader
 * keeps all removals in memory and clips edge intervals as it goes.
 */
final class VertexRemovals {
    private final Int2ObjectOpenHashMap<List<OrderKey>> removals = new Int2ObjectOpenHashMap<>();
    private final BitSet everRemoved = new BitSet();

    VertexRemovals(Segments segments) {
        if (segments.total(SegmentSummary::vertexRemovals) > 0) {
            for (ActivityCursor cursor = segments.read(Region.ALL.vertexOperations()); cursor.next(); ) {
                if (cursor.op() == Op.REMOVE_VERTEX) {
                    everRemoved.set(cursor.src());
                    removals.computeIfAbsent(cursor.src(), vertex -> new ArrayList<>(1))
                            .add(cursor.orderKey());
                }
            }
        }
    }

    boolean isEmpty() {
        return removals.isEmpty();
    }

    /** The vertex's first removal after the cursor's activity. */
    @Nullable
    OrderKey next(int vertex, ActivityCursor after) {
        if (!everRemoved.get(vertex)) {
            return null;
        }
        List<OrderKey> own = removals.get(vertex);
        int found = Collections.binarySearch(own, after.orderKey());
        int index = found >= 0 ? found + 1 : -found - 1;
        return index < own.size() ? own.get(index) : null;
    }
}
