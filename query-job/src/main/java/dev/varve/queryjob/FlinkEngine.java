package dev.varve.queryjob;

import static java.util.Objects.requireNonNull;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.Engine;
import dev.varve.algorithms.ResultSink;
import dev.varve.algorithms.Timings;
import dev.varve.algorithms.Tuning;
import dev.varve.cluster.EmbeddedCluster;
import dev.varve.state.storage.Locations;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.TaskManagerOptions;
import org.jspecify.annotations.Nullable;

/** Runs each batch as a {@link DeltaJob} on a Flink cluster inside this process. */
public final class FlinkEngine extends Engine {
    private final EmbeddedCluster cluster;
    private @Nullable JobExecutionResult lastJob;

    /** As the constructor, for callers that should not load Flink's classes unless they call it. */
    public static Engine start(Tuning tuning) {
        return new FlinkEngine(tuning);
    }

    public FlinkEngine(Tuning tuning) {
        super(tuning);
        // Managed memory holds the workset between supersteps; what does not fit goes to disk.
        cluster = new EmbeddedCluster(
                tuning.parallelism(),
                new Configuration().set(TaskManagerOptions.MANAGED_MEMORY_SIZE, MemorySize.ofMebiBytes(384)));
    }

    @Override
    public Timings run(Analysis analysis, ResultSink sink) {
        Timings timings = new Timings();
        // Every task may have a row for every vertex, and the messages and results come on top.
        int batchSize = batchSize(analysis, tuning.parallelism() + 2);
        if (runBatches(analysis, batchSize, this::compute, timings, sink).isPresent()) {
            throw new OutOfMemoryError("the tasks cannot hold one snapshot");
        }
        return timings;
    }

    private Consumer<ResultSink> compute(Analysis batch, Timings timings) {
        Path folder = cluster.scratch().newPath();
        BatchPlan plan = BatchPlan.of(batch, tuning);
        timings.lap(Timings.Phase.LOAD);
        lastJob = cluster.run(
                DeltaJob.plan(plan, Locations.forFlink(folder.toString())),
                batch.program().jars());
        account(lastJob, timings);
        ResultReader results = new ResultReader(folder, plan.partitions());
        return sink -> results.writeTo(batch, sink);
    }

    /** Counts the time since the last lap as a job's loading and computing, and returns the name of its kernel. */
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
    public long largestPartition() {
        return requireNonNull(lastJob).getAccumulatorResult(Superstep.LARGEST_PARTITION);
    }

    @Override
    public void close() {
        cluster.close();
    }
}
