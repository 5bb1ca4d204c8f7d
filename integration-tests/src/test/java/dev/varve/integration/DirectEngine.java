package dev.varve.integration;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.Engine;
import dev.varve.algorithms.EngineSettings;
import dev.varve.algorithms.ResultSink;
import dev.varve.algorithms.Timings;
import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.EdgeLoader;
import dev.varve.algorithms.batch.Partition;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.step.PartitionRun;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Results;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.NumberedGraph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Drives steps in ways that the real engines reach only with a large cluster or a large graph. */
final class DirectEngine extends Engine {
    private final WorkerPool workers = new WorkerPool(2);
    private final boolean streamed;

    private DirectEngine(int partitions, int batchSize, boolean streamed) {
        super(new EngineSettings(partitions, batchSize, true));
        this.streamed = streamed;
    }

    /** Passes messages between partitions as Flink would. */
    static Engine partitioned(int partitions, int batchSize) {
        return new DirectEngine(partitions, batchSize, false);
    }

    /** Reads the arcs from the store for each pass. */
    static Engine streamed(int batchSize) {
        return new DirectEngine(1, batchSize, true);
    }

    @Override
    public Timings run(AlgorithmRequest analysis, ResultSink sink) {
        Timings timings = new Timings();
        runBatches(analysis, settings.batchSize(), (batch, laps) -> compute(batch), timings, sink);
        return timings;
    }

    private Consumer<ResultSink> compute(AlgorithmRequest batch) {
        int[] bounds = Partition.split(batch.graph().numbered(), settings.parallelism());
        List<PartitionRun> runs = IntStream.range(0, settings.parallelism())
                .mapToObj(i -> start(batch, new Partition(i, bounds)))
                .toList();
        Map<Integer, List<byte[]>> messages = Map.of();
        do {
            Map<Integer, List<byte[]>> sent = new HashMap<>();
            for (int i = runs.size() - 1; i >= 0; i--) {
                runs.get(i)
                        .superstep(
                                messages.getOrDefault(i, List.of()),
                                (to, message) -> sent.computeIfAbsent(to, key -> new ArrayList<>())
                                        .add(message));
            }
            messages = sent;
        } while (!messages.isEmpty());
        List<Results> results = runs.stream()
                .map(run -> run.results(Lanes.all(batch.snapshots().size()), batch.selection()))
                .toList();
        return sink -> IntStream.range(0, batch.snapshots().size())
                .forEach(lane -> batch.selection()
                        .keepTop(
                                sink.snapshot(
                                        batch.snapshots().time(lane),
                                        results.get(0).converged(lane)),
                                rows -> results.forEach(part -> part.write(lane, rows))));
    }

    private PartitionRun start(AlgorithmRequest analysis, Partition partition) {
        NumberedGraph graph = analysis.graph().numbered();
        Program program = analysis.program();
        if (streamed) {
            ArcStream arcs = new ArcStream(graph, analysis.snapshots(), program.layout(), workers);
            return new PartitionRun(arcs.batch(), workers, () -> ((Program.Streaming) program).stream(arcs, workers));
        }
        Batch batch = new EdgeLoader(graph, partition, program.layout(), workers).loadBatch(analysis.snapshots());
        return new PartitionRun(batch, workers, () -> program.start(batch, Kernel.choose(true), workers));
    }

    @Override
    public void close() {
        workers.close();
    }
}
