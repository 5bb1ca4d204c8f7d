package dev.varve.algorithms;

import dev.varve.algorithms.batch.ArcLayout;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.IncrementalBatch;
import dev.varve.algorithms.batch.SlidingWindow;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.step.PartitionRun;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Selection;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a query keeps from its last snapshot to speed up the next: the values, from which an iteration can start, and
 * the arcs, as long as memory allows. Not thread-safe.
 */
public final class WarmStart {
    private @Nullable Seed seed;
    private boolean reusesArcs = true;
    private SoftReference<@Nullable Batch> arcs = new SoftReference<>(null);

    /** For a windowed query, read at its second snapshot, since late data often makes a kept window useless. */
    private SoftReference<@Nullable SlidingWindow> window = new SoftReference<>(null);

    /** @param values indexed by the graph's vertex numbers; NaN for a vertex without a value */
    private record Seed(NumberedGraph graph, double[] values) {}

    /** Must be called for every commit that adds activities, with the time of the earliest one. */
    public void changedFrom(long time) {
        Batch batch = arcs.get();
        if (batch == null || time <= batch.snapshots().last()) {
            window.clear();
        }
        if (batch != null && time <= batch.snapshots().last()) {
            arcs.clear();
            reusesArcs = false;
        }
    }

    /** Whether the next snapshot can probably reuse the kept arcs, judging by the last snapshot. */
    public boolean reusesArcs() {
        return reusesArcs;
    }

    /** The kept batch, updated to the requested snapshot; empty if that snapshot must be loaded. */
    Optional<Batch> updatedTo(AlgorithmRequest next, WorkerPool workers) {
        Batch old = arcs.get();
        Snapshots snapshots = next.snapshots();
        ArcLayout layout = next.program().layout();
        reusesArcs &= supports(layout, snapshots, next.graph().numbered());
        long time = snapshots.last();
        if (old == null || snapshots.size() > 1 || time < old.snapshots().last()) {
            window.clear();
            return Optional.empty();
        }

        NumberedGraph graph = next.graph().numbered();
        Optional<Batch> carried = snapshots.isWindowed()
                ? slidTo(snapshots, graph, layout, old.arcs().ends().length)
                : renumbering(old.graph(), graph)
                        .flatMap(numbers -> IncrementalBatch.forward(old, graph, numbers, snapshots, layout, workers));
        reusesArcs = carried.isPresent();
        return carried;
    }

    /** The last values for each row of a batch, with NaN where there are none. */
    Optional<double[]> seedFor(Batch batch) {
        return Optional.ofNullable(seed)
                .flatMap(last -> renumbering(last.graph, batch.graph()).map(numbers -> {
                    double[] byRow = new double[batch.rows()];
                    Arrays.fill(byRow, Double.NaN);
                    for (int vertex = 0; vertex < numbers.length; vertex++) {
                        if (batch.rowOf()[numbers[vertex]] >= 0) {
                            byRow[batch.rowOf()[numbers[vertex]]] = last.values[vertex];
                        }
                    }
                    return byRow;
                }));
    }

    void keep(Program program, Batch batch, PartitionRun run) {
        if (batch.lanes() == 1 && supports(program.layout(), batch.snapshots(), batch.graph())) {
            arcs = new SoftReference<>(batch);
        }
        if (program.errorBound() > 0) {
            double[] values = new double[batch.graph().vertexCount()];
            Arrays.fill(values, Double.NaN);
            run.results(batch.allLanes(), Selection.ALL)
                    .write(batch.lanes() - 1, (vertex, row) -> values[vertex] = row[0]);
            seed = new Seed(batch.graph(), values);
        }
    }

    private Optional<Batch> slidTo(Snapshots next, NumberedGraph graph, ArcLayout layout, int arcsBefore) {
        SlidingWindow old = window.get();
        Optional<SlidingWindow> moved = !SlidingWindow.supports(layout, next, graph)
                ? Optional.empty()
                : old == null
                        ? SlidingWindow.read(graph, next, layout, arcsBefore)
                        : renumbering(old.graph(), graph).flatMap(numbers -> old.forward(graph, numbers, next));
        window = new SoftReference<>(moved.orElse(null));
        return moved.map(SlidingWindow::batch);
    }

    private static boolean supports(ArcLayout layout, Snapshots snapshots, NumberedGraph graph) {
        return IncrementalBatch.supports(layout, snapshots) || SlidingWindow.supports(layout, snapshots, graph);
    }

    private static Optional<int[]> renumbering(NumberedGraph earlier, NumberedGraph later) {
        return earlier.segments().vertices().numbersIn(later.segments().vertices());
    }
}
