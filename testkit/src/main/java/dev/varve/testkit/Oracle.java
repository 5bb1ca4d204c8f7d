package dev.varve.testkit;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.alg.scoring.Coreness;
import org.jgrapht.alg.scoring.PageRank;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultDirectedWeightedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleGraph;

/** Reference results for one snapshot, computed by JGraphT. */
public final class Oracle {
    private Oracle() {}

    /** PageRank after exactly {@code rounds} rounds. */
    public static Map<String, Double> pageRank(NaiveSnapshot snapshot, int rounds, boolean weighted) {
        Graph<String, DefaultWeightedEdge> graph = weighted ? arcs(snapshot, Double::sum) : hops(snapshot);
        // JGraphT divides by a vertex's total weight, so arcs of weight zero must be removed.
        graph.removeAllEdges(graph.edgeSet().stream()
                .filter(arc -> graph.getEdgeWeight(arc) == 0)
                .toList());
        return graph.vertexSet().isEmpty()
                ? Map.of()
                : new PageRank<>(graph, 0.85, rounds, Double.MIN_VALUE).getScores();
    }

    /** Each vertex's weak component, named by its smallest id. */
    public static Map<String, String> components(NaiveSnapshot snapshot) {
        return named(new ConnectivityInspector<>(hops(snapshot)).connectedSets());
    }

    public static Map<String, String> strongComponents(NaiveSnapshot snapshot) {
        return named(new KosarajuStrongConnectivityInspector<>(hops(snapshot)).stronglyConnectedSets());
    }

    public static Map<String, Long> cores(NaiveSnapshot snapshot) {
        Graph<String, DefaultEdge> simple = new SimpleGraph<>(DefaultEdge.class);
        snapshot.vertices().keySet().forEach(simple::addVertex);
        snapshot.neighbors().forEach((vertex, around) -> around.forEach(other -> simple.addEdge(vertex, other)));
        Coreness<String, DefaultEdge> cores = new Coreness<>(simple);
        return Definitions.each(snapshot, vertex -> cores.getVertexScore(vertex).longValue());
    }

    /** PageRank on the line graph itself, summed over each vertex's arcs. */
    public static Map<String, Double> lineRank(NaiveSnapshot snapshot, double damping, int rounds) {
        Set<List<String>> arcs = snapshot.arcs();
        Map<String, List<List<String>>> leaving = arcs.stream().collect(Collectors.groupingBy(arc -> arc.get(0)));
        Graph<List<String>, DefaultEdge> line = new DefaultDirectedGraph<>(DefaultEdge.class);
        arcs.forEach(line::addVertex);
        arcs.forEach(arc -> leaving.getOrDefault(arc.get(1), List.of()).forEach(next -> line.addEdge(arc, next)));
        Map<String, Double> sums = Definitions.each(snapshot, vertex -> 0.0);
        if (!arcs.isEmpty()) {
            new PageRank<>(line, damping, rounds, Double.MIN_VALUE)
                    .getScores()
                    .forEach((arc, rank) -> arc.forEach(end -> sums.merge(end, rank, Double::sum)));
        }
        return sums;
    }

    private static Map<String, String> named(List<Set<String>> sets) {
        Map<String, String> components = new HashMap<>();
        for (Set<String> members : sets) {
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
        Graph<String, DefaultWeightedEdge> graph = new DefaultDirectedWeightedGraph<>(DefaultWeightedEdge.class);
        snapshot.vertices().keySet().forEach(graph::addVertex);
        snapshot.weights(parallel)
                .forEach((ends, weight) -> graph.setEdgeWeight(graph.addEdge(ends.get(0), ends.get(1)), weight));
        return graph;
    }
}
