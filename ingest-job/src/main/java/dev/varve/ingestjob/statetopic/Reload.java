package dev.varve.ingestjob.statetopic;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.EdgeInterval;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.ReplayListener;
import dev.varve.state.internal.replay.VertexReplay;
import dev.varve.state.internal.replay.VertexStates;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.view.Windows;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes the vertices' state equal a snapshot of the store, whatever it held, and gives the differences. */
final class Reload implements ReplayListener {
    private static final int VERTICES_AT_ONCE = 1 << 16;

    private final NumberedGraph graph;
    private final Snapshots snapshot;
    private final OwnVertices vertices;
    private final VertexStates states;
    private final Int2ObjectOpenHashMap<OwnState> described = new Int2ObjectOpenHashMap<>();

    /** The vertices before this one have been opened. */
    private int next;

    /** Null if the last of them is another task's. */
    private @Nullable VertexChanges open;

    /** Its stored edges that the snapshot has not shown yet. */
    private Set<EdgeKey> unseen = new HashSet<>();

    private Reload(NumberedGraph graph, long asOf, OwnVertices vertices) {
        this.graph = graph;
        this.vertices = vertices;
        snapshot = Snapshots.at(asOf);
        states = new VertexStates(graph, snapshot, null, false, edge -> {});
    }

    static void run(NumberedGraph graph, long asOf, OwnVertices vertices) {
        vertices.removeIf(id -> graph.segments().vertices().find(id) < 0);
        Reload reload = new Reload(graph, asOf, vertices);
        for (long from = 0; from < graph.vertexCount(); from += VERTICES_AT_ONCE) {
            reload.load((int) from, (int) Math.min(graph.vertexCount(), from + VERTICES_AT_ONCE));
        }
    }

    /** The states at a time of those vertices in a range that have labels or properties. */
    static void describe(VertexReplay replay, int from, int to, long asOf, Int2ObjectOpenHashMap<OwnState> into) {
        replay.forEachInterval(from, to, own -> {
            if (own.from() <= asOf && asOf < own.until() && !own.isBlank()) {
                into.put(own.vertex(), new OwnState(true, own.labels(), own.properties()));
            }
        });
    }

    @Override
    public void edge(EdgeInterval edge) {
        if (edge.isIn(snapshot, 0)) {
            openUpTo(edge.src + 1);
            if (open != null) {
                EdgeKey key = new EdgeKey(graph.id(edge.dst), graph.label(edge.label));
                open.setEdge(
                        key,
                        unseen.remove(key) ? open.vertex().edge(key) : null,
                        new EdgeValue(edge.weight, edge.properties));
            }
        }
    }

    private void load(int from, int to) {
        described.clear();
        describe(states.replay(), from, to, snapshot.last(), described);
        graph.history(snapshot)
                .replay(Region.ALL.sources(from, to).upTo(snapshot.last()).andProperties(), Windows.at(snapshot), this);
        openUpTo(to);
        finishOpen();
    }

    private void openUpTo(int stop) {
        for (; next < stop; next++) {
            finishOpen();
            if (vertices.owns(graph.id(next))) {
                open = vertices.open(graph.id(next));
                open.setOwn(0, states.exists(next, 0) ? described.getOrDefault(next, OwnState.PLAIN) : OwnState.ABSENT);
                unseen = new HashSet<>(open.vertex().edgeKeys());
            }
        }
    }

    private void finishOpen() {
        VertexChanges changes = open;
        open = null;
        if (changes != null) {
            unseen.forEach(key -> changes.setEdge(key, changes.vertex().edge(key), null));
            changes.finish();
        }
    }
}
