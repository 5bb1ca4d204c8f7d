package dev.varve.algorithms.library;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Layout;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Step;
import java.util.List;

/** The least total weight from a source, by {@link Distances}. */
record ShortestPaths(int source) implements Program {
    static final Parameter SOURCE = new Parameter("source", "V", "", "The vertex to start from.");

    static final Algorithm ALGORITHM = new Algorithm(
            "sssp",
            "Find the least total weight from a source to each vertex.",
            "distance",
            Algorithm.Result.DISTANCE,
            List.of(SOURCE),
            "--source alice --every 1mo",
            settings -> new ShortestPaths(settings.vertex(SOURCE)));

    @Override
    public Layout layout() {
        return new Layout(Layout.Grouping.BY_SOURCE, true);
    }

    @Override
    public int bytesForEachValue() {
        return Double.BYTES;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, Workers workers) {
        Distances distances = new Distances(batch, kernel, workers);
        int row = batch.ownRow(source);
        for (long left = row < 0 ? 0 : batch.presence()[row]; left != 0; left &= left - 1) {
            distances.offer(row, Long.numberOfTrailingZeros(left), 0);
        }
        return distances;
    }
}
