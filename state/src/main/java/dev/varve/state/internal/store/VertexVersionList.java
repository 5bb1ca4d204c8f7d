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
import java.util.stream.Stream;

/** Builds a vertex's versions from one reading of its row and its column of the grid. */
final class VertexVersionList {
    private final NumberedGraph graph;
    private final int vertex;
    private final Snapshots snapshots;
    private final List<HeldEdge> edges = new ArrayList<>();

    /** One stretch of an edge's life. */
    private record HeldEdge(int other, int label, long from, long until, long addedAt, VertexVersion.Edge edge) {}

    VertexVersionList(NumberedGraph graph, int vertex, Snapshots snapshots) {
        this.graph = graph;
        this.vertex = vertex;
        this.snapshots = snapshots;
    }

    List<VertexVersion> versions() {
        VertexStates states = new VertexStates(graph, snapshots, Region.setOf(vertex), true, this::keep);
        edges.sort(Comparator.comparingInt(HeldEdge::other).thenComparingInt(HeldEdge::label));
        List<Map<String, Object>> properties = new ArrayList<>(Collections.nCopies(snapshots.size(), Map.of()));
        states.forEachWithProperties((same, snapshot, own) -> properties.set(snapshot, own));
        BitSet changes = new BitSet();
        edges.forEach(held -> Stream.of(held.from, held.until).forEach(time -> changes.set(snapshots.ceiling(time))));
        Map<VertexVersion, List<Long>> served = new LinkedHashMap<>();
        List<Long> current = null;
        for (int i = 0; i < snapshots.size(); i++) {
            if (!states.exists(vertex, i)) {
                current = null;
                continue;
            }
            if (current == null
                    || changes.get(i)
                    || snapshots.window().isPresent()
                    || !properties.get(i).equals(properties.get(i - 1))) {
                current = served.computeIfAbsent(
                        new VertexVersion(properties.get(i), edgesIn(i), List.of()), version -> new ArrayList<>());
            }
            current.add(snapshots.time(i));
        }
        return served.entrySet().stream()
                .map(each -> new VertexVersion(
                        each.getKey().properties(), each.getKey().edges(), List.copyOf(each.getValue())))
                .toList();
    }

    private void keep(EdgeInterval life) {
        if (life.src == vertex || !graph.directed()) {
            int other = life.src == vertex ? life.dst : life.src;
            edges.add(new HeldEdge(
                    other,
                    life.label,
                    life.from,
                    life.until,
                    life.addedAt,
                    new VertexVersion.Edge(graph.id(other), graph.label(life.label), life.weight, life.properties)));
        }
    }

    private List<VertexVersion.Edge> edgesIn(int snapshot) {
        return edges.stream()
                .filter(held -> EdgeInterval.isIn(snapshots, snapshot, held.from, held.until, held.addedAt))
                .map(HeldEdge::edge)
                .toList();
    }
}
