package dev.varve.algorithms.library.paths;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.SnapshotGraph;
import dev.varve.algorithms.step.SnapshotSolver;
import dev.varve.algorithms.step.Step;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** {@link ShortestPaths} on one snapshot at a time: {@link Dijkstra}, or a breadth-first search where all weights are 1. */
final class SnapshotPaths implements SnapshotSolver {

    private final int source;
    private @Nullable Dijkstra dijkstra;
    private double[] distances = {};

    private final SnapshotSearch breadthFirst = new SnapshotSearch();

    SnapshotPaths(int source) {
        this.source = source;
    }

    @Override
    public void prepare(SnapshotGraph graph) {
        if (graph.rowOf(source) >= 0) {
            graph.adjacency();
        }
    }

    @Override
    public Step start(SnapshotGraph graph) {
        int row = graph.rowOf(source);
        if (row < 0) {
            return Step.finished((any, lane) -> Double.NaN);
        }
        return graph.weights == null
                ? byHops(graph.adjacency(), graph.rows(), row)
                : byWeight(graph.adjacency(), graph.rows(), row);
    }

    private Step byWeight(Arcs arcs, int rows, int first) {
        double[] found = distances.length < rows ? new double[rows + rows / 8] : distances;
        distances = found;
        Arrays.fill(found, 0, rows, Double.POSITIVE_INFINITY);
        Dijkstra search = dijkstra == null ? new Dijkstra() : dijkstra;
        dijkstra = search;
        search.use(arcs, rows);
        search.start(found);
        search.offer(first, 0);
        search.finish(null);
        return Step.finished((row, lane) -> DistanceTable.orNaN(found[row]));
    }

    private Step byHops(Arcs arcs, int rows, int first) {
        breadthFirst.run(arcs, rows, first);
        return Step.finished((row, lane) -> breadthFirst.hops(row));
    }
}
