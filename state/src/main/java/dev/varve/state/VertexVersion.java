package dev.varve.state;

import java.util.List;
import java.util.Map;

/**
 * One state of a vertex and its out-edges, with the snapshots in which it has that state.
 *
 * @param edges ordered by target and then label; in an undirected graph, all of the vertex's edges
 * @param times the times of the snapshots that have this version, ascending
 * @param labels sorted
 */
public record VertexVersion(Map<String, Object> properties, List<Edge> edges, List<Long> times, List<String> labels) {
    /** A version without labels. */
    public VertexVersion(Map<String, Object> properties, List<Edge> edges, List<Long> times) {
        this(properties, edges, times, List.of());
    }

    /** An edge from the vertex to {@code dst}, which may be the vertex itself. */
    public record Edge(String dst, String label, double weight, Map<String, Object> properties) {}
}
