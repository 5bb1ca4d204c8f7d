package dev.varve.ingestjob.statetopic;

import dev.varve.schemas.Op;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segments;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What the activities of a range of time do to vertices from outside: an edge's addition makes both its ends exist, and a
 * vertex's removal ends edges that other vertices hold.
 */
final class VertexTimelines {
    static final long NONE = Long.MAX_VALUE;

    /** For each vertex, the time of the first addition of one of its edges. */
    private final long[] firstAdded;

    /** The updates and removals of the vertices that have any. Only there does the order of an addition matter. */
    private final Int2ObjectOpenHashMap<List<OrderKey>> operations = new Int2ObjectOpenHashMap<>();

    /** For those vertices, the time of the first addition before each of the operations, and after the last. */
    private final Int2ObjectOpenHashMap<long[]> addedBetween = new Int2ObjectOpenHashMap<>();

    private final Map<String, List<OrderKey>> removals = new HashMap<>();

    VertexTimelines(Segments activities, Region range) {
        for (ActivityCursor cursor = activities.read(range.vertexOperations()); cursor.next(); ) {
            if (cursor.op() != Op.ADD_VERTEX) {
                operations
                        .computeIfAbsent(cursor.src(), vertex -> new ArrayList<>(1))
                        .add(cursor.orderKey());
            }
            if (cursor.op() == Op.REMOVE_VERTEX) {
                removals.computeIfAbsent(activities.vertices().name(cursor.src()), id -> new ArrayList<>(1))
                        .add(cursor.orderKey());
            }
        }
        operations.forEach((vertex, keys) -> addedBetween.put(vertex, none(keys.size() + 1)));
        firstAdded = none(activities.vertices().size());
        // The order does not matter here, so the parts need no merging.
        for (Segments part : activities.apart()) {
            for (ActivityCursor cursor = part.read(range.withoutVertexOperations()); cursor.next(); ) {
                if (cursor.op() == Op.ADD_EDGE) {
                    noteAddition(cursor.src(), cursor);
                    noteAddition(cursor.dst(), cursor);
                }
            }
        }
    }

    boolean isAdded(int vertex) {
        return firstAdded[vertex] != NONE;
    }

    /** The time of the first addition after so many of the vertex's updates and removals and before the next, or {@link #NONE}. */
    long addedAfter(int vertex, int count) {
        long[] times = addedBetween.get(vertex);
        return times == null ? firstAdded[vertex] : times[count];
    }

    Set<String> removed() {
        return removals.keySet();
    }

    /** The removals of either of two vertices, in order. */
    List<OrderKey> removals(String src, String dst) {
        if (removals.isEmpty()) {
            return List.of();
        }
        List<OrderKey> ofSrc = removals.getOrDefault(src, List.of());
        List<OrderKey> ofDst = removals.getOrDefault(dst, List.of());
        return ofSrc.isEmpty()
                ? ofDst
                : ofDst.isEmpty()
                        ? ofSrc
                        : Stream.concat(ofSrc.stream(), ofDst.stream()).sorted().toList();
    }

    private void noteAddition(int vertex, ActivityCursor addition) {
        firstAdded[vertex] = Math.min(firstAdded[vertex], addition.time());
        List<OrderKey> keys = operations.isEmpty() ? null : operations.get(vertex);
        if (keys != null) {
            int found = Collections.binarySearch(keys, addition.orderKey());
            int before = found >= 0 ? found + 1 : -found - 1;
            long[] times = addedBetween.get(vertex);
            times[before] = Math.min(times[before], addition.time());
        }
    }

    private static long[] none(int count) {
        long[] times = new long[count];
        Arrays.fill(times, NONE);
        return times;
    }
}
