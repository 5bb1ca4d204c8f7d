package dev.varve.algorithms.library.components;

import dev.varve.algorithms.batch.SnapshotGraph;
import dev.varve.algorithms.step.SnapshotSolver;
import dev.varve.algorithms.step.Step;

/** {@link WeakComponents} on one snapshot at a time. It needs no adjacency lists, and rows are in order of id. */
final class SnapshotComponents implements SnapshotSolver {
    private final SequentialUnionFind sets = new SequentialUnionFind();

    @Override
    public Step start(SnapshotGraph graph) {
        sets.reset(graph.rows());
        join(graph.sources, graph.targets, graph.from, graph.to);
        int[] roots = sets.roots();
        return Step.finished((row, lane) -> graph.vertex(roots[row]));
    }

    private void join(int[] sources, int[] targets, int from, int to) {
        for (int edge = from; edge < to; edge++) {
            sets.join(sources[edge], targets[edge]);
        }
    }
}
