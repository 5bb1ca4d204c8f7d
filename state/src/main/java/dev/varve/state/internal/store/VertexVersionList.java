package dev.varve.state.internal.store;

import dev.varve.schemas.Snapshots;
import dev.varve.state.VertexVersion;
import dev.varve.state.internal.replay.EdgeInterval;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.VertexStates;
import dev.varve.state.internal.segment.Region;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds a vertex's versions from one pass over its row and its column of the grid. */
final class VertexVersionList {
    private final NumberedGraph graph;
    private final int vertex;
    private final Snapshots snapshots;
    private final List<HeldEdge> edges = new ArrayList<>();

    /** The snapshots at which an interval of an edge starts or ends. */
    private final BitSet changes = new BitSet();

    private record HeldEdge(EdgeInterval interval, int other, VertexVersion.Edge edge) {}

    VertexVersionList(NumberedGraph graph, int vertex, Snapshots snapshots) {
        this.graph = graph;
        this.vertex = vertex;
        this.snapshots = snapshots;
    }

    List<VertexVersion> versions() {
        VertexStates states = new VertexStates(graph, snapshots, Region.setOf(vertex), true, this::keep);
        edges.sort(Comparator.comparingInt(HeldEdge::other).thenComparingInt(held -> held.interval.label));
        VertexVersion blank = new VertexVersion(Map.of(), List.of(), List.of());
        List<VertexVersion> own = new ArrayList<>(Collections.nCopies(snapshots.size(), blank));
        states.forEachWithState(
                (state, i) -> own.set(i, new VertexVersion(state.properties(), List.of(), List.of(), state.labels())));

        Map<VertexVersion, List<Long>> served = new LinkedHashMap<>();
        List<Long> current = null;
        for (int i = 0; i < snapshots.size(); i++) {
            if (!states.exists(vertex, i)) {
                current = null;
                continue;
            }
            boolean mayDiffer = changes.get(i) || snapshots.isWindowed();
            if (current == null || mayDiffer || !own.get(i).equals(own.get(i - 1))) {
                VertexVersion state = new VertexVersion(
                        own.get(i).properties(),
                        edgesIn(i),
                        List.of(),
                        own.get(i).labels());
                current = served.computeIfAbsent(state, same -> new ArrayList<>());
            }
            current.add(snapshots.time(i));
        }
        List<VertexVersion> versions = new ArrayList<>();
        served.forEach((state, times) ->
                versions.add(new VertexVersion(state.properties(), state.edges(), List.copyOf(times), state.labels())));
        return List.copyOf(versions);
    }

    private void keep(EdgeInterval edge) {
        if (edge.src == vertex || !graph.directed()) {
            int other = edge.src == vertex ? edge.dst : edge.src;
            changes.set(snapshots.ceiling(edge.from));
            changes.set(snapshots.ceiling(edge.until));
            var named = new VertexVersion.Edge(graph.id(other), graph.label(edge.label), edge.weight, edge.properties);
            edges.add(new HeldEdge(edge.copy(), other, named));
        }
    }

    private List<VertexVersion.Edge> edgesIn(int snapshot) {
        return edges.stream()
                .filter(held -> held.interval.isIn(snapshots, snapshot))
                .map(HeldEdge::edge)
                .toList();
    }
}
