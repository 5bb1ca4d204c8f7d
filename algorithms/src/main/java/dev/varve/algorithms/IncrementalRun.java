package dev.varve.algorithms;

import static java.util.Objects.requireNonNull;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.LoadedEdges;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.step.IncrementalState;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Results;
import dev.varve.algorithms.step.Step;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.Lanes;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Halves the range of snapshots again and again. Each half starts from the {@link IncrementalState} of the whole, so an edge that
 * goes away never has to be undone.
 */
final class IncrementalRun {
    private final AlgorithmRequest request;
    private final LoadedEdges edges;
    private final WorkerPool workers;
    private final Timings timings;
    private final ResultSink sink;

    /** For each depth, a state whose arrays can be reused. */
    private final @Nullable IncrementalState[] spares = new IncrementalState[Integer.SIZE];

    /** The vertices of the 64 snapshots around the current one. */
    private @Nullable Batch vertices;

    IncrementalRun(AlgorithmRequest request, LoadedEdges edges, WorkerPool workers, Timings timings, ResultSink sink) {
        this.request = request;
        this.edges = edges;
        this.workers = workers;
        this.timings = timings;
        this.sink = sink;
    }

    void run() {
        Arcs arcs = edges.withSpans();
        edges.keepOnlyPresence();
        timings.lap(Timings.Phase.LOAD);
        solve(
                ((Program.Incremental) request.program()).startIncremental(arcs),
                0,
                request.snapshots().size(),
                0);
    }

    private void solve(IncrementalState state, int from, int to, int depth) {
        state.narrow(from, to);
        if (to - from == 1) {
            write(state.values(), from);
            return;
        }
        IncrementalState earlier = state.copy(spares[depth]);
        spares[depth] = earlier;
        solve(earlier, from, (from + to) / 2, depth + 1);
        solve(state, (from + to) / 2, to, depth + 1);
    }

    private void write(Step.Values values, int snapshot) {
        timings.lap(Timings.Phase.COMPUTE);
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the run was stopped");
        }
        int lane = snapshot % Lanes.MAX_LANES;
        if (lane == 0) {
            Snapshots lanes = request.snapshots().batch(snapshot, Lanes.MAX_LANES);
            vertices = Batch.ofVertices(request.graph().numbered(), lanes, edges.presence(snapshot, lanes.size()));
            timings.lap(Timings.Phase.LOAD);
        }
        new Results(requireNonNull(vertices), Step.finished(values), 1L << lane, request.selection(), workers)
                .write(lane, sink.snapshot(request.snapshots().time(snapshot), true));
        timings.lap(Timings.Phase.WRITE);
    }
}
