package dev.varve.algorithms.batch;

import dev.varve.state.internal.replay.NumberedGraph;

/**
 * One of several consecutive ranges of vertices. It owns their values, and holds the arcs that leave them.
 *
 * @param bounds the first vertex of every partition, and then the number of vertices
 */
public record Partition(int index, int[] bounds) {
    /** The only partition of a graph. */
    public static Partition whole(NumberedGraph graph) {
        return new Partition(0, new int[] {0, graph.vertexCount()});
    }

    /** The bounds of {@code count} partitions with about the same number of arcs each. */
    public static int[] split(NumberedGraph graph, int count) {
        return graph.segments().split(0, graph.vertexCount(), count, !graph.directed());
    }

    public int count() {
        return bounds.length - 1;
    }

    public int from() {
        return bounds[index];
    }

    public int to() {
        return bounds[index + 1];
    }

    boolean owns(int vertex) {
        return vertex >= from() && vertex < to();
    }
}
