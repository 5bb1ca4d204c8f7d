package dev.varve.state.query;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.VertexStates;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Compares two snapshots in one pass, holding one edge at a time. */
final class SnapshotDiff {
    private final NumberedGraph graph;
    private final Snapshots both;
    private final int before;
    private final int after;
    /** The current edge's state in each snapshot. */
    private final @Nullable EdgeState[] edge = new EdgeState[2];

    private final int[] current = {-1, -1, -1};

    /** The vertices' properties in each snapshot. */
    private final List<Map<Integer, Map<String, Object>>> properties = List.of(new HashMap<>(), new HashMap<>());

    SnapshotDiff(NumberedGraph graph, long before, long after, Snapshots both) {
        this.graph = graph;
        this.both = both;
        this.before = both.ceiling(before);
        this.after = both.ceiling(after);
    }

    void run(Consumer<Difference> receiver) {
        VertexStates states = new VertexStates(graph, both, null, true, interval -> {
            // Most intervals span both times, and so are no difference.
            if (interval.isIn(both, before) != interval.isIn(both, after)) {
                if (!interval.isSameEdge(current[0], current[1], current[2])) {
                    compareEdge(receiver);
                }
                current[0] = interval.src;
                current[1] = interval.dst;
                current[2] = interval.label;
                interval.forEachSnapshot(both, i -> edge[i] = StateScan.of(graph, interval, both.time(i)));
            }
        });
        compareEdge(receiver);
        Map<Integer, Map<String, Object>> old = properties.get(before);
        Map<Integer, Map<String, Object>> now = properties.get(after);
        states.forEachWithProperties((vertex, i, own) -> properties.get(i).put(vertex, own));
        for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
            if (states.exists(vertex, before) != states.exists(vertex, after)
                    || !Objects.equals(old.get(vertex), now.get(vertex))) {
                receiver.accept(new Difference.OfVertex(state(states, vertex, before), state(states, vertex, after)));
            }
        }
    }

    private Optional<VertexState> state(VertexStates states, int vertex, int snapshot) {
        Map<String, Object> own = properties.get(snapshot).getOrDefault(vertex, Map.of());
        return states.exists(vertex, snapshot)
                ? Optional.of(new VertexState(both.time(snapshot), graph.id(vertex), own))
                : Optional.empty();
    }

    private void compareEdge(Consumer<Difference> receiver) {
        EdgeState old = edge[before];
        EdgeState now = edge[after];
        boolean same = old != null
                && now != null
                && old.weight() == now.weight()
                && old.properties().equals(now.properties());
        if (!same && (old != null || now != null)) {
            receiver.accept(new Difference.OfEdge(Optional.ofNullable(old), Optional.ofNullable(now)));
        }
        Arrays.fill(edge, null);
    }
}
