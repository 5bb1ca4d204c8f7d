package dev.varve.state;

import java.util.List;
import java.util.Map;

/**
 * One state of a vertex and its out-edges, with the snapshots in which it has that state.
 *
 * @param edges by target and then label; in an undirected graph, all of the vertex's edges
 * @param times the snapshots that this version serves, in rising order
 */
public record VertexVersion(Map<String, Object> properties, List<Edge> edges, List<Long> times) {
    /** An edge to another vertex, or to the same one. */
    public record Edge(String dst, String label, double weight, Map<String, Object> properties) {}
}
