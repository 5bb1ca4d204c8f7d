package dev.varve.state.query;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.EdgeInterval;
import dev.varve.state.internal.replay.MemoryBudget;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.VertexReplay;
import dev.varve.state.internal.replay.VertexStates;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.view.Windows;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads vertices or edges with their properties for many snapshots in one pass. */
record StateScan(NumberedGraph graph, Snapshots snapshots, MemoryBudget budget) {
    private static final int BYTES_PER_STATE = 80;

    /** @param wanted null for all */
    void vertices(@Nullable BitSet wanted, Consumer<VertexState> receiver) {
        budget.take(
                (long) (wanted == null ? graph.vertexCount() : wanted.cardinality()) * snapshots.size() / Byte.SIZE);
        VertexStates states = new VertexStates(graph, snapshots, wanted, false, edge -> {});
        Map<Long, VertexReplay.Interval> own = new HashMap<>();
        states.forEachWithState((state, snapshot) -> {
            // The snapshots of an interval share its properties.
            budget.take(BYTES_PER_STATE
                    + (state.equals(own.get(key(snapshot - 1, state.vertex())))
                            ? 0
                            : MemoryBudget.bytesOf(state.properties())));
            own.put(key(snapshot, state.vertex()), state);
        });
        for (int i = 0; i < snapshots.size(); i++) {
            int snapshot = i;
            (wanted == null ? IntStream.range(0, graph.vertexCount()) : wanted.stream())
                    .filter(vertex -> states.exists(vertex, snapshot))
                    .forEach(vertex -> receiver.accept(
                            of(graph, vertex, own.get(key(snapshot, vertex)), snapshots.time(snapshot))));
        }
    }

    void edges(Region region, Predicate<Map<String, Object>> wanted, Consumer<EdgeState> receiver) {
        NavigableMap<Integer, List<EdgeState>> bySnapshot = new TreeMap<>();
        Region past = region.upTo(snapshots.last()).andProperties();
        graph.history(snapshots).replay(past, Windows.at(snapshots), edge -> {
            if (wanted.test(edge.properties)) {
                long[] unpaid = {MemoryBudget.bytesOf(edge.properties)};
                edge.forEachSnapshot(snapshots, i -> {
                    budget.take(BYTES_PER_STATE + unpaid[0]);
                    unpaid[0] = 0;
                    EdgeState state = of(graph, edge, snapshots.time(i));
                    bySnapshot.computeIfAbsent(i, same -> new ArrayList<>()).add(state);
                });
            }
        });
        bySnapshot.values().forEach(edges -> edges.forEach(receiver));
    }

    static EdgeState of(NumberedGraph graph, EdgeInterval edge, long time) {
        return new EdgeState(
                time, graph.id(edge.src), graph.id(edge.dst), graph.label(edge.label), edge.weight, edge.properties);
    }

    /** @param own null if the vertex has no labels or properties */
    static VertexState of(NumberedGraph graph, int vertex, VertexReplay.@Nullable Interval own, long time) {
        return own == null
                ? new VertexState(time, graph.id(vertex), Map.of())
                : new VertexState(time, graph.id(vertex), own.properties(), own.labels());
    }

    private long key(int snapshot, int vertex) {
        return (long) snapshot * graph.vertexCount() + vertex;
    }
}
