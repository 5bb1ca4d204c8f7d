package dev.varve.algorithms;

import dev.varve.state.internal.replay.Lanes;
import java.util.Optional;
import java.util.function.Consumer;

/** Answers an {@link AlgorithmRequest} a batch of snapshots at a time, handing on each batch's results before the next. */
public abstract class Engine implements AutoCloseable {
    protected final EngineSettings tuning;

    /** Computes at most 64 snapshots, and returns what writes their results. */
    protected interface Pass {
        Consumer<ResultSink> compute(AlgorithmRequest batch, Timings timings);
    }

    protected Engine(EngineSettings tuning) {
        this.tuning = tuning;
    }

    public abstract Timings run(AlgorithmRequest analysis, ResultSink sink);

    /** Offers what earlier runs of the same query have left. An engine that can, starts from it and updates it. */
    public void useWarmStart(WarmStart warmStart) {}

    /** @param copies how many times over this process holds each vertex's values, messages included */
    protected final int batchSize(AlgorithmRequest analysis, int copies) {
        return new MemoryPlan(analysis.graph().numbered(), analysis.program(), tuning).lanes(copies);
    }

    /**
     * The estimate of memory may be wrong, as where weights change often, so a batch that does not fit is halved.
     *
     * @return the snapshots that are left because the first of them does not fit even alone
     */
    protected static Optional<AlgorithmRequest> runBatches(
            AlgorithmRequest analysis, int batchSize, Pass pass, Timings timings, ResultSink sink) {
        int lookBack = analysis.program().lookBack();
        int size = Math.min(batchSize, Lanes.MAX_LANES - lookBack);
        for (int first = 0; first < analysis.snapshots().size(); ) {
            int repeated = Math.min(first, lookBack);
            AlgorithmRequest batch = analysis.part(first - repeated, repeated + size);
            int fresh = batch.snapshots().size() - repeated;
            long firstTime = analysis.snapshots().time(first);
            ResultSink fromFirst =
                    (time, converged) -> time < firstTime ? (vertex, values) -> {} : sink.snapshot(time, converged);
            if (tryBatch(batch, pass, timings, fromFirst)) {
                first += fresh;
            } else if (fresh > 1) {
                size = fresh / 2;
            } else {
                return Optional.of(analysis.part(first, analysis.snapshots().size() - first));
            }
        }
        return Optional.empty();
    }

    private static boolean tryBatch(AlgorithmRequest batch, Pass pass, Timings timings, ResultSink sink) {
        Consumer<ResultSink> results;
        try {
            results = pass.compute(batch, timings);
        } catch (OutOfMemoryError e) {
            return false;
        }
        results.accept(sink);
        timings.lap(Timings.Phase.WRITE);
        return true;
    }

    @Override
    public abstract void close();
}
