package dev.varve.testkit;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.scoring.PageRank;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.DefaultDirectedWeightedGraph;
import org.jgrapht.graph.DefaultWeightedEdge;

/** What JGraphT answers on one snapshot. */
public final class Oracle {
    private Oracle() {}

    /** PageRank after exactly so many rounds. */
    public static Map<String, Double> pageRank(NaiveSnapshot snapshot, int rounds, boolean weighted) {
        Graph<String, DefaultWeightedEdge> graph = weighted ? arcs(snapshot, Double::sum) : hops(snapshot);
        // JGraphT divides by a vertex's total weight, so an arc that carries nothing must go.
        graph.removeAllEdges(graph.edgeSet().stream()
                .filter(arc -> graph.getEdgeWeight(arc) == 0)
                .toList());
        return graph.vertexSet().isEmpty()
                ? Map.of()
                : new PageRank<>(graph, 0.85, rounds, Double.MIN_VALUE).getScores();
    }

    /** Each vertex's weak component, named by its smallest id. */
    public static Map<String, String> components(NaiveSnapshot snapshot) {
        Map<String, String> components = new HashMap<>();
        for (Set<String> members : new ConnectivityInspector<>(hops(snapshot)).connectedSets()) {
            String smallest = Collections.min(members, NaiveSnapshot.ID_ORDER);
            members.forEach(member -> components.put(member, smallest));
        }
        return components;
    }

    /** The distance of each vertex that the source reaches. */
    public static Map<String, Double> distances(NaiveSnapshot snapshot, String source, boolean weighted) {
        Map<String, Double> distances = new HashMap<>();
        if (snapshot.vertices().containsKey(source)) {
            var paths =
                    new DijkstraShortestPath<>(weighted ? arcs(snapshot, Math::min) : hops(snapshot)).getPaths(source);
            snapshot.vertices().keySet().forEach(vertex -> distances.put(vertex, paths.getWeight(vertex)));
            distances.values().removeIf(distance -> distance.isInfinite());
        }
        return distances;
    }

    private static Graph<String, DefaultWeightedEdge> hops(NaiveSnapshot snapshot) {
        Graph<String, DefaultWeightedEdge> graph = arcs(snapshot, Math::min);
        graph.edgeSet().forEach(arc -> graph.setEdgeWeight(arc, 1));
        return graph;
    }

    private static Graph<String, DefaultWeightedEdge> arcs(NaiveSnapshot snapshot, BinaryOperator<Double> parallel) {
        Map<List<String>, Double> weights = new HashMap<>();
        snapshot.edges().forEach((key, edge) -> {
            weights.merge(List.of(key.src(), key.dst()), edge.weight(), parallel);
            if (!snapshot.directed() && !key.src().equals(key.dst())) {
                weights.merge(List.of(key.dst(), key.src()), edge.weight(), parallel);
            }
        });
        Graph<String, DefaultWeightedEdge> graph = new DefaultDirectedWeightedGraph<>(DefaultWeightedEdge.class);
        snapshot.vertices().keySet().forEach(graph::addVertex);
        weights.forEach((ends, weight) -> graph.setEdgeWeight(graph.addEdge(ends.get(0), ends.get(1)), weight));
        return graph;
    }
}
