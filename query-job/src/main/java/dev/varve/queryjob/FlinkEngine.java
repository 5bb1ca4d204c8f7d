package dev.varve.queryjob;

import static java.util.Objects.requireNonNull;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.Engine;
import dev.varve.algorithms.EngineSettings;
import dev.varve.algorithms.ResultSink;
import dev.varve.algorithms.Timings;
import dev.varve.cluster.EmbeddedCluster;
import dev.varve.state.internal.storage.Locations;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.TaskManagerOptions;
import org.jspecify.annotations.Nullable;

/** Runs each batch as a {@link DeltaJob} on a Flink cluster inside this process. */
public final class FlinkEngine extends Engine {
    private final EmbeddedCluster cluster;
    private @Nullable JobExecutionResult lastJob;

    /** Found by {@link java.util.ServiceLoader}. */
    @SuppressWarnings("deprecation") // The DataSet API is the only one with delta iterations.
    public static final class Provider implements DataflowProvider {
        /** Fixed, since the client does not know the size of the tasks' heaps. */
        private static final int DEFAULT_BATCH_SIZE = 32;

        @Override
        public String name() {
            return "flink";
        }

        @Override
        public Engine start(EngineSettings settings) {
            return new FlinkEngine(settings);
        }

        @Override
        public DataSet<Envelope> results(
                ExecutionEnvironment flink, AlgorithmRequest request, EngineSettings settings, String spillFolder) {
            int wanted = settings.batchSize() > 0 ? settings.batchSize() : DEFAULT_BATCH_SIZE;
            int batchSize = Math.min(wanted, request.maxBatchSize());
            return DeltaJob.results(flink, BatchPlan.of(request, settings, batchSize, spillFolder));
        }
    }

    public FlinkEngine(EngineSettings settings) {
        super(settings);
        // Managed memory holds the workset between supersteps; what does not fit goes to disk.
        cluster = new EmbeddedCluster(
                settings.parallelism(),
                new Configuration().set(TaskManagerOptions.MANAGED_MEMORY_SIZE, MemorySize.ofMebiBytes(384)));
    }

    @Override
    public Timings run(AlgorithmRequest request, ResultSink sink) {
        Timings timings = new Timings();
        // Every task may have a row for every vertex, and the messages and results come on top.
        int batchSize = batchSize(request, settings.parallelism() + 2);
        if (runBatches(request, batchSize, this::compute, timings, sink).isPresent()) {
            throw new OutOfMemoryError("the tasks cannot hold one snapshot");
        }
        return timings;
    }

    private Consumer<ResultSink> compute(AlgorithmRequest batch, Timings timings) {
        Path folder = cluster.scratch().newPath();
        BatchPlan plan = BatchPlan.of(batch, settings);
        timings.lap(Timings.Phase.LOAD);
        lastJob = cluster.run(
                DeltaJob.plan(plan, Locations.forFlink(folder.toString())),
                batch.program().jars());
        account(lastJob, timings);
        return ResultFile.collect(folder, plan.partitions(), batch);
    }

    /** Splits the time since the last lap into a job's load and compute phases, and returns the name of its kernel. */
    public static String account(JobExecutionResult job, Timings timings) {
        Map<String, Object> figures = job.getAllAccumulatorResults();
        timings.lap(Timings.Phase.COMPUTE);
        timings.move((Long) figures.getOrDefault(Superstep.LOAD_NANOS, 0L), Timings.Phase.COMPUTE, Timings.Phase.LOAD);
        return Long.valueOf(1).equals(figures.get(Superstep.VECTOR)) ? "vector" : "scalar";
    }

    /** The size of the workset after each superstep of the last batch. */
    public long[] worksetBytes() {
        return requireNonNull(lastJob).getAccumulatorResult(Superstep.WORKSET_BYTES);
    }

    /** The most arcs that one task held in the last batch. */
    long largestPartition() {
        return requireNonNull(lastJob).getAccumulatorResult(Superstep.MAX_PARTITION);
    }

    @Override
    public void close() {
        cluster.close();
    }
}
