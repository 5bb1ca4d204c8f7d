package dev.varve.ingestjob.statetopic;

import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.VertexStates;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.segment.SourceLimit;
import dev.varve.state.internal.view.Windows;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Corrects the state for late activities. The state does not say what came after them, so the edges and vertices that
 * they can have changed are replayed from the store.
 */
final class LateCorrection {
    /** With more late activities than this, comparing the whole snapshot takes less memory. */
    private static final long MAX_ACTIVITIES = Runtime.getRuntime().maxMemory() / 4000;

    private final NumberedGraph graph;
    private final Snapshots snapshot;
    private final OwnVertices vertices;
    private final Region past;

    /** By source, the edges to replay, and then their states. */
    private final Int2ObjectOpenHashMap<Map<EdgeKey, @Nullable EdgeValue>> edges = new Int2ObjectOpenHashMap<>();

    private final BitSet targets = new BitSet();

    /** The time of the earliest late activity that can change each vertex's own state. */
    private final Int2LongOpenHashMap touched = new Int2LongOpenHashMap();

    private final BitSet added = new BitSet();
    private final BitSet removed = new BitSet();

    private LateCorrection(NumberedGraph graph, long asOf, OwnVertices vertices) {
        this.graph = graph;
        this.vertices = vertices;
        snapshot = Snapshots.at(asOf);
        past = Region.ALL.upTo(asOf);
    }

    /**
     * @param earliest no late activity is before this time
     * @param seen hides the activities that the state has not had
     * @param mayBeNew whether a file may hold any of those
     */
    static void run(
            NumberedGraph graph,
            long earliest,
            long asOf,
            SourceLimit seen,
            Predicate<Segment> mayBeNew,
            OwnVertices vertices) {
        LateCorrection correction = new LateCorrection(graph, asOf, vertices);
        long count = 0;
        for (ActivityCursor cursor = graph.segments().where(mayBeNew).read(Region.ALL.between(earliest, asOf));
                cursor.next(); ) {
            if (seen.hides(cursor.orderKey())) {
                if (++count > MAX_ACTIVITIES) {
                    Reload.run(graph, asOf, vertices);
                    return;
                }
                correction.note(cursor);
            }
        }
        correction.noteEdgesOfRemoved();
        correction.replayEdges();
        correction.apply(earliest);
    }

    private void note(ActivityCursor late) {
        boolean adds = late.op() == Op.ADD_EDGE || late.op() == Op.ADD_VERTEX;
        if (late.dst() >= 0) {
            noteEdge(late);
        }
        if (late.dst() < 0 || adds) {
            noteVertex(late.src(), late.time(), adds);
        }
        if (late.dst() >= 0 && adds) {
            noteVertex(late.dst(), late.time(), true);
        }
        if (late.op() == Op.REMOVE_VERTEX) {
            removed.set(late.src());
        }
    }

    private void noteVertex(int vertex, long time, boolean adds) {
        if (vertices.owns(graph.id(vertex))) {
            touched.mergeLong(vertex, time, Math::min);
            if (adds) {
                added.set(vertex);
            }
        }
    }

    private void noteEdge(ActivityCursor activity) {
        if (vertices.owns(graph.id(activity.src()))) {
            edges.computeIfAbsent(activity.src(), src -> new HashMap<>(2))
                    .put(new EdgeKey(graph.id(activity.dst()), graph.label(activity.label())), null);
            targets.set(activity.dst());
        }
    }

    /** A base may have been made after the removal, and so lack edges that the state still has. */
    private void noteEdgesOfRemoved() {
        for (Region region : removed.isEmpty()
                ? List.<Region>of()
                : List.of(past.sources(removed).withoutVertexOperations(), past.targets(removed))) {
            for (ActivityCursor cursor = graph.segments().read(region); cursor.next(); ) {
                noteEdge(cursor);
            }
        }
    }

    private void replayEdges() {
        Region region = past.sources(Region.setOf(edges.keySet().toIntArray()))
                .targets(targets)
                .andProperties();
        graph.history(snapshot).replay(region, Windows.at(snapshot), edge -> {
            if (edge.isIn(snapshot, 0)) {
                edges.get(edge.src)
                        .replace(
                                new EdgeKey(graph.id(edge.dst), graph.label(edge.label)),
                                new EdgeValue(edge.weight, edge.properties));
            }
        });
    }

    /** Only a vertex's own operations after a late activity make it necessary to replay it, and only a removal to read its in-edges. */
    private void apply(long earliest) {
        BitSet all = Region.setOf(touched.keySet().toIntArray());
        BitSet replayed = new BitSet();
        BitSet doubtful = new BitSet();
        for (ActivityCursor cursor = graph.segments()
                        .read(Region.ALL.sources(all).vertexOperations().between(earliest, snapshot.last()));
                cursor.next(); ) {
            if (cursor.time() >= touched.get(cursor.src())) {
                replayed.set(cursor.src());
                if (cursor.op() == Op.REMOVE_VERTEX) {
                    doubtful.set(cursor.src());
                }
            }
        }
        Int2ObjectOpenHashMap<OwnState> described = new Int2ObjectOpenHashMap<>();
        Reload.describe(
                graph.history(snapshot).vertices(past.sources(replayed)),
                0,
                graph.vertexCount(),
                snapshot.last(),
                described);
        VertexStates states = new VertexStates(graph, snapshot, doubtful, false, edge -> {});
        edges.keySet().forEach(all::set);
        all.stream().forEach(vertex -> {
            VertexChanges changes = vertices.open(graph.id(vertex));
            OwnState old = changes.vertex().own();
            boolean exists = doubtful.get(vertex) ? states.exists(vertex, 0) : old.exists() || added.get(vertex);
            changes.setOwn(
                    0,
                    !exists
                            ? OwnState.ABSENT
                            : replayed.get(vertex) ? described.getOrDefault(vertex, OwnState.PLAIN) : old.existing());
            edges.getOrDefault(vertex, Map.of())
                    .forEach((key, value) ->
                            changes.setEdge(key, changes.vertex().edge(key), value));
            changes.finish();
        });
    }
}
