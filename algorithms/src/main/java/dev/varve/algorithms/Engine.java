package dev.varve.algorithms;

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

    /** Computes and writes a request in batches. Each has {@code batchSize} new snapshots, and repeats those that they look back at. */
    protected static void runBatches(
            AlgorithmRequest request, int batchSize, Pass pass, Timings timings, ResultSink sink) {
        int size = Math.min(batchSize, request.maxBatchSize());
        for (int first = 0; first < request.snapshots().size(); first += size) {
            int repeated = Math.min(first, request.program().lookBack());
            pass.compute(request.part(first - repeated, repeated + size), timings)
                    .accept(sink.from(request.snapshots().time(first)));
            timings.lap(Timings.Phase.WRITE);
        }
    }

    @Override
    public abstract void close();
}
