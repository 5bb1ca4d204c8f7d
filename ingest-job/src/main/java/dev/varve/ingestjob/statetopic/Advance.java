package dev.varve.ingestjob.statetopic;

import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.view.Windows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Applies the activities up to some new seals to the vertices' state. Each vertex and edge is read and written once for
 * all the seals. Earlier history is consulted only for who has edges to a removed vertex.
 */
final class Advance {
    private final Segments activities;
    private final OwnVertices vertices;
    private final long[] seals;
    private final VertexTimelines timelines;
    private final ActivityCursor cursor;
    private boolean more;

    /** By their source, the edges to removed vertices that are yet to be ended. */
    private final Map<String, Set<EdgeKey>> ending = new HashMap<>();

    /** @param activities has all of the range, which is after {@code asOf} and up to the last seal */
    private Advance(Segments activities, long asOf, List<Long> seals, OwnVertices vertices) {
        this.activities = activities;
        this.vertices = vertices;
        this.seals = seals.stream().mapToLong(time -> time).toArray();
        Region range = Region.ALL.between(asOf + 1, seals.get(seals.size() - 1));
        timelines = new VertexTimelines(activities, range);
        cursor = activities.read(range.andProperties());
        more = cursor.next();
    }

    /** @param asOf the snapshot that the state holds */
    static void run(
            Segments activities, Supplier<NumberedGraph> graph, long asOf, List<Long> seals, OwnVertices vertices) {
        Advance advance = new Advance(activities, asOf, seals, vertices);
        if (asOf != StreamPosition.NEVER && !advance.timelines.removed().isEmpty()) {
            advance.findInEdges(graph.get(), asOf);
        }
        advance.applyAll();
    }

    /** The store's grid is the index of in-edges. A copy in keyed state would double the writes for every edge. */
    private void findInEdges(NumberedGraph graph, long asOf) {
        Snapshots before = Snapshots.at(asOf);
        Region columns = Region.ALL.upTo(asOf).targets(Region.setOf(graph.vertices(timelines.removed())));
        graph.history(before).replay(columns, Windows.at(before), edge -> {
            if (edge.isIn(before, 0) && vertices.owns(graph.id(edge.src))) {
                ending.computeIfAbsent(graph.id(edge.src), id -> new HashSet<>())
                        .add(new EdgeKey(graph.id(edge.dst), graph.label(edge.label)));
            }
        });
    }

    private void applyAll() {
        for (int vertex = 0; vertex < activities.vertices().size(); vertex++) {
            if (isAt(vertex) || timelines.isAdded(vertex)) {
                String id = activities.vertices().name(vertex);
                if (vertices.owns(id)) {
                    apply(vertex, id);
                }
                while (isAt(vertex)) {
                    more = cursor.next();
                }
            }
        }
        for (String id : List.copyOf(ending.keySet())) {
            apply(-1, id);
        }
    }

    /** @param vertex negative if no activity names it */
    private void apply(int vertex, String id) {
        VertexChanges changes = vertices.open(id);
        if (vertex >= 0) {
            applyOwn(vertex, changes);
        }
        Set<EdgeKey> ended = ending.isEmpty() ? null : ending.remove(id);
        if (timelines.removed().contains(id)) {
            ended = new HashSet<>(changes.vertex().edgeKeys());
        }
        while (isAt(vertex)) {
            EdgeKey key = new EdgeKey(
                    activities.vertices().name(cursor.dst()),
                    activities.labels().name(cursor.label()));
            if (ended != null) {
                ended.remove(key);
            }
            applyEdge(key, changes, true);
        }
        if (ended != null) {
            ended.forEach(key -> applyEdge(key, changes, false));
        }
        changes.finish();
    }

    /**
     * A vertex's own operations come before its edges. An {@code add_vertex} may be applied before an earlier addition of
     * an edge, since only an update or a removal can tell them apart.
     */
    private void applyOwn(int vertex, VertexChanges changes) {
        int passed = 0;
        for (; isAt(vertex) && cursor.dst() < 0; more = cursor.next()) {
            long added = timelines.addedAfter(vertex, passed);
            if (added <= cursor.time()) {
                changes.setOwn(sealOf(added), changes.vertex().own().existing());
            }
            changes.setOwn(
                    sealOf(cursor.time()),
                    changes.vertex()
                            .own()
                            .after(
                                    cursor,
                                    cursor.label() < 0
                                            ? ""
                                            : activities.labels().name(cursor.label())));
            passed += cursor.op() == Op.ADD_VERTEX ? 0 : 1;
        }
        long added = timelines.addedAfter(vertex, passed);
        if (added != VertexTimelines.NONE) {
            changes.setOwn(sealOf(added), changes.vertex().own().existing());
        }
    }

    /** @param atCursor whether the cursor is at the edge's first activity; otherwise it has none */
    private void applyEdge(EdgeKey key, VertexChanges changes, boolean atCursor) {
        EdgeRun edge = new EdgeRun(key, changes);
        List<OrderKey> removals = timelines.removals(changes.vertex().id(), key.dst());
        int next = 0;
        if (atCursor) {
            for (int src = cursor.src(), dst = cursor.dst(), label = cursor.label();
                    isAt(src) && cursor.dst() == dst && cursor.label() == label;
                    more = cursor.next()) {
                while (next < removals.size() && removals.get(next).compareTo(cursor.orderKey()) <= 0) {
                    edge.become(removals.get(next++).time(), null);
                }
                edge.become(cursor.time(), EdgeValue.after(edge.value, cursor));
            }
        }
        if (next < removals.size()) {
            edge.become(removals.get(next).time(), null);
        }
        edge.finish();
    }

    private boolean isAt(int vertex) {
        return more && cursor.src() == vertex;
    }

    private int sealOf(long time) {
        int found = Arrays.binarySearch(seals, time);
        return found >= 0 ? found : -found - 1;
    }

    /** One edge through the step. Only its last state in each period counts. */
    private final class EdgeRun {
        private final EdgeKey key;
        private final VertexChanges changes;
        private final @Nullable EdgeValue stored;
        private @Nullable EdgeValue sealed;
        private @Nullable EdgeValue value;
        private int seal;

        EdgeRun(EdgeKey key, VertexChanges changes) {
            this.key = key;
            this.changes = changes;
            stored = changes.vertex().edge(key);
            sealed = stored;
            value = stored;
        }

        void become(long time, @Nullable EdgeValue next) {
            if (time > seals[seal]) {
                changes.noteEdge(seal, key, sealed, value);
                sealed = value;
                seal = sealOf(time);
            }
            value = next;
        }

        void finish() {
            changes.noteEdge(seal, key, sealed, value);
            changes.vertex().setEdge(key, stored, value);
        }
    }
}
