package dev.varve.algorithms;

import java.util.Optional;
import java.util.function.Consumer;

/** Runs an {@link AlgorithmRequest} batch by batch, and writes each batch's results before it starts the next. */
public abstract class Engine implements AutoCloseable {
    protected final EngineSettings settings;

    /** Computes one batch, and returns an action that writes its results. */
    protected interface Pass {
        Consumer<ResultSink> compute(AlgorithmRequest batch, Timings timings);
    }

    protected Engine(EngineSettings settings) {
        this.settings = settings;
    }

    public abstract Timings run(AlgorithmRequest request, ResultSink sink);

    /** Offers the state left by earlier runs of the same query. An engine may start from it and update it. */
    public void useWarmStart(WarmStart warmStart) {}

    /** @param copies how many copies of each vertex's values this process holds, including messages */
    protected final int batchSize(AlgorithmRequest request, int copies) {
        return new MemoryPlan(request, settings).lanes(copies);
    }

    /**
     * Halves a batch that does not fit: the memory estimate can be wrong, for example if weights change often.
     *
     * @return the remaining snapshots, if the first of them does not fit even alone
     */
    protected static Optional<AlgorithmRequest> runBatches(
            AlgorithmRequest request, int batchSize, Pass pass, Timings timings, ResultSink sink) {
        int lookBack = request.program().lookBack();
        int size = Math.min(batchSize, request.maxBatchSize());
        for (int first = 0; first < request.snapshots().size(); ) {
            int repeated = Math.min(first, lookBack);
            AlgorithmRequest batch = request.part(first - repeated, repeated + size);
            int fresh = batch.snapshots().size() - repeated;
            long firstTime = request.snapshots().time(first);
            ResultSink fromFirst =
                    (time, converged) -> time < firstTime ? (vertex, values) -> {} : sink.snapshot(time, converged);
            if (tryBatch(batch, pass, timings, fromFirst)) {
                first += fresh;
            } else if (fresh > 1) {
                size = fresh / 2;
            } else {
                return Optional.of(request.part(first, request.snapshots().size() - first));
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
