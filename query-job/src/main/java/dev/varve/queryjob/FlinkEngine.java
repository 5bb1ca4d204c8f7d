package dev.varve.queryjob;

import static java.util.Objects.requireNonNull;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.Engine;
import dev.varve.algorithms.EngineSettings;
import dev.varve.algorithms.InsufficientMemoryException;
import dev.varve.algorithms.ResultSink;
import dev.varve.algorithms.Timings;
import dev.varve.algorithms.batch.EdgeLoader;
import dev.varve.algorithms.batch.Partition;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.plan.MemoryPlan;
import dev.varve.cluster.EmbeddedCluster;
import dev.varve.schemas.Message;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.SpanCounts;
import dev.varve.state.internal.storage.Locations;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.TaskManagerOptions;
import org.jspecify.annotations.Nullable;

/** Runs a {@link SnapshotsJob} or, for each batch, a {@link DeltaJob} on a Flink cluster inside this process. */
public final class FlinkEngine extends Engine {
    private final EmbeddedCluster cluster;
    private @Nullable JobExecutionResult lastJob;

    /** Found by {@link java.util.ServiceLoader}. */
    @SuppressWarnings("deprecation") // The DataSet API is the only one with delta iterations.
    public static final class Provider implements DataflowProvider {
        /** For a delta iteration on another cluster. */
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
                ExecutionEnvironment flink,
                AlgorithmRequest request,
                EngineSettings settings,
                String spillFolder,
                Consumer<Message> notices) {
            FlinkPlan plan = FlinkPlan.choose(request, settings, settings.memory());
            if (settings.explains()) {
                notices.accept(plan.explain(settings.parallelism()));
            }
            if (!plan.partitioned()) {
                return SnapshotsJob.results(flink, request, settings);
            }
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
        FlinkPlan plan = FlinkPlan.choose(request, settings, settings.memory() / settings.parallelism());
        if (settings.explains()) {
            sink.notice(plan.explain(settings.parallelism()));
        }
        Timings timings = new Timings();
        if (plan.partitioned()) {
            runBatches(request, partitionedBatchSize(request), this::compute, timings, sink);
            return timings;
        }
        // Rows wait in files until their job has ended, so a job with many rows takes few snapshots.
        int perJob = request.selection().isSmall() ? Snapshots.MAX_COUNT : settings.parallelism() * Lanes.MAX_LANES;
        for (int first = 0; first < request.snapshots().size(); first += perJob) {
            int repeated = Math.min(first, request.program().lookBack());
            computeWhole(
                    request.part(first - repeated, repeated + perJob),
                    plan,
                    timings,
                    sink.from(request.snapshots().time(first)));
        }
        return timings;
    }

    @SuppressWarnings("deprecation") // The DataSet API is the only one with delta iterations.
    private void computeWhole(AlgorithmRequest request, FlinkPlan plan, Timings timings, ResultSink sink) {
        Path folder = cluster.scratch().newPath();
        ExecutionEnvironment flink = new ExecutionEnvironment(new Configuration());
        SnapshotsJob.results(flink, request, settings.on(settings.parallelism(), plan.taskMemory()))
                .output(new ResultWriter(Locations.forFlink(folder.toString())))
                .name("Write results");
        timings.lap(Timings.Phase.LOAD);
        JobExecutionResult job = cluster.run(
                flink.createProgramPlan(BatchPlan.Source.of(request).jobName()),
                request.program().jars());
        account(job, timings);
        job.<List<String>>getAccumulatorResult(QueryJob.NOTICES).stream()
                .sorted()
                .forEach(notice -> sink.notice(Message.plain(notice)));
        ResultFile.collect(folder, settings.parallelism(), request).accept(sink);
        timings.lap(Timings.Phase.WRITE);
    }

    /** The tasks share this process's heap. Where its statistics leave doubt that a batch fits, the store's edges are counted. */
    private int partitionedBatchSize(AlgorithmRequest request) {
        MemoryPlan memory = new MemoryPlan(
                request.graph().numbered(), request.program(), settings.parallelism(), settings.memory());
        int lookBack = request.program().lookBack();
        int size = Math.min(settings.maxBatchSize(request), request.snapshots().size());
        if (memory.fits(memory.forPartitions(
                memory.bound(request.snapshots().batch(0, size + lookBack)),
                Math.min(request.snapshots().size(), size + lookBack)))) {
            return size;
        }
        try (WorkerPool workers = new WorkerPool(settings.parallelism())) {
            EdgeLoader loader = new EdgeLoader(
                    memory.graph(),
                    Partition.whole(memory.graph()),
                    request.program().layout(),
                    workers);
            int perPass = loader.layout().isHistory() ? size : memory.maxSnapshots();
            for (int first = 0; first < request.snapshots().size(); first += perPass) {
                size = fittingBatchSize(memory, loader.count(request.snapshots().batch(first, perPass)), size);
            }
        }
        return size;
    }

    private static int fittingBatchSize(MemoryPlan memory, SpanCounts counts, int maxSize) {
        for (int size = maxSize; ; size /= 2) {
            int lanes = Math.min(counts.snapshots(), size + memory.program().lookBack());
            long needed = memory.forPartitions(counts.from(counts.busiest(lanes)), lanes);
            if (memory.fits(needed)) {
                return size;
            } else if (size == 1) {
                throw new InsufficientMemoryException(
                        "the tasks hold a snapshot in this process, which needs",
                        MemoryPlan.heapFor(needed),
                        memory.memory());
            }
        }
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
