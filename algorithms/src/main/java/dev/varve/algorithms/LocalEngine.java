package dev.varve.algorithms;

import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.BatchLoader;
import dev.varve.algorithms.batch.Partition;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.step.PartitionRun;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Results;
import dev.varve.algorithms.step.Step;
import dev.varve.schemas.Message;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.NumberedGraph;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs in this process: the graph is one partition, and all threads share each of its supersteps. Where not even one
 * snapshot's edges fit in memory, they are streamed from the store.
 */
public final class LocalEngine extends Engine {
    public static final String NAME = "local";

    private final WorkerPool workers;

    private @Nullable WarmStart warmStart;

    public LocalEngine(EngineSettings settings) {
        super(settings);
        workers = new WorkerPool(settings.parallelism());
    }

    @Override
    public void useWarmStart(WarmStart warmStart) {
        this.warmStart = warmStart;
    }

    /** Whether a full batch of 64 snapshots is sure to fit in the settings' memory, with room to spare. */
    public static boolean holdsWholeBatch(AlgorithmRequest request, EngineSettings settings) {
        MemoryPlan memory = new MemoryPlan(request, settings);
        return memory.lanes(2) == Lanes.MAX_LANES && 2 * memory.memoryWithEdges() < settings.memory();
    }

    @Override
    public Timings run(AlgorithmRequest request, ResultSink sink) {
        MemoryPlan memory = new MemoryPlan(request, settings);
        if (memory.minMemory() > settings.memory()) {
            int vertices = memory.graph().vertexCount();
            throw outOfMemory(
                    String.format(Locale.ROOT, "the values of %,d vertices need", vertices), memory.minMemory());
        }
        Timings timings = new Timings();
        runBatches(request, memory.lanes(1), (batch, laps) -> load(batch, memory, laps), timings, sink)
                .ifPresent(rest -> stream(rest, memory, timings, sink));
        return timings;
    }

    private Consumer<ResultSink> load(AlgorithmRequest request, MemoryPlan memory, Timings timings) {
        NumberedGraph graph = memory.graph();
        Program program = request.program();
        Optional<WarmStart> last = Optional.ofNullable(warmStart);
        Batch batch = last.flatMap(kept -> kept.updatedTo(request, workers))
                .orElseGet(() -> new BatchLoader(graph, Partition.whole(graph), program.layout(), workers)
                        .load(request.snapshots(), memory.arcBudget()));
        Kernel kernel = Kernel.choose(settings.vector());
        Supplier<Step> start = () -> last.flatMap(kept -> kept.seedFor(batch))
                .map(seed -> program.resume(batch, kernel, workers, seed))
                .orElseGet(() -> program.start(batch, kernel, workers));
        PartitionRun run = compute(batch, start, timings);
        last.ifPresent(kept -> kept.keep(program, batch, run));
        return results(request, batch, run);
    }

    private void stream(AlgorithmRequest rest, MemoryPlan memory, Timings timings, ResultSink sink) {
        // Loading has just failed, so an estimate below the current heap is known to be too low.
        long enough = Math.max(memory.memoryWithEdges(), 2 * settings.memory());
        if (!(rest.program() instanceof Program.Streaming program)) {
            throw outOfMemory("this algorithm holds a snapshot's edges in memory, which may need", enough);
        }
        sink.notice(Message.of(
                "The edges do not fit in memory, so each round reads them from the store. That is slow; a larger heap, as in %s, avoids it.",
                InsufficientMemoryException.heapSize(enough)));
        try (WorkerPool readers = new WorkerPool(memory.streamingThreads())) {
            Pass pass = (batch, laps) -> {
                ArcStream arcs = new ArcStream(memory.graph(), batch.snapshots(), program.layout(), readers);
                return results(batch, arcs.batch(), compute(arcs.batch(), () -> program.stream(arcs, workers), laps));
            };
            if (runBatches(rest, memory.streamedLanes(program), pass, timings, sink)
                    .isPresent()) {
                throw outOfMemory(
                        "even with its edges left in the store, one snapshot may need", 2 * settings.memory());
            }
        }
    }

    private PartitionRun compute(Batch batch, Supplier<Step> start, Timings timings) {
        timings.lap(Timings.Phase.LOAD);
        PartitionRun run = new PartitionRun(batch, workers, start);
        run.finishAlone();
        timings.lap(Timings.Phase.COMPUTE);
        return run;
    }

    private static Consumer<ResultSink> results(AlgorithmRequest request, Batch batch, PartitionRun run) {
        Results results = run.results(batch.allLanes(), request.selection());
        return sink -> {
            for (int lane = 0; lane < batch.lanes(); lane++) {
                results.write(lane, sink.snapshot(request.snapshots().time(lane), results.converged(lane)));
            }
        };
    }

    private InsufficientMemoryException outOfMemory(String cause, long bytes) {
        return new InsufficientMemoryException(cause, bytes, settings.memory());
    }

    @Override
    public void close() {
        workers.close();
    }
}
