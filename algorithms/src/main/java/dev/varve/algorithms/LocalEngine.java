package dev.varve.algorithms;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.BatchLoader;
import dev.varve.algorithms.batch.Partition;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.step.Message;
import dev.varve.algorithms.step.PartitionRun;
import dev.varve.state.replay.NumberedGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Runs in this process: the graph is one partition, and all threads share each of its supersteps. */
public final class LocalEngine extends Engine {
    private final Workers workers;

    public LocalEngine(Tuning tuning) {
        super(tuning);
        workers = new Workers(tuning.parallelism());
    }

    @Override
    protected Consumer<ResultSink> compute(Analysis analysis, Timings timings) {
        NumberedGraph graph = analysis.graph().numbered();
        Batch batch = new BatchLoader(
                        graph, Partition.whole(graph), analysis.program().layout(), workers)
                .load(analysis.snapshots());
        timings.lap(Timings.Phase.LOAD);
        PartitionRun run = new PartitionRun(analysis.program(), batch, Kernel.choose(tuning.vector()), workers);
        List<Message> messages = List.of();
        do {
            List<Message> sent = new ArrayList<>();
            run.superstep(messages, (partition, message) -> sent.add(message));
            messages = sent;
        } while (!messages.isEmpty());
        timings.lap(Timings.Phase.COMPUTE);
        return sink -> {
            for (int lane = 0; lane < batch.lanes(); lane++) {
                run.results(
                        lane,
                        analysis.selection(),
                        sink.snapshot(analysis.snapshots().time(lane), run.converged(lane)));
            }
        };
    }

    @Override
    protected int copiesOfValues() {
        return 1;
    }

    @Override
    public void close() {
        workers.close();
    }
}
