package dev.varve.queryjob;

import static java.util.Objects.requireNonNull;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.EdgeLoader;
import dev.varve.algorithms.batch.Partition;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.step.PartitionRun;
import dev.varve.algorithms.step.Results;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.accumulators.LongMaximum;
import org.apache.flink.api.common.functions.RichMapPartitionFunction;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** One superstep of one partition. Flink reuses this object across supersteps, so it holds the loaded batch. */
final class Superstep extends RichMapPartitionFunction<Envelope, Envelope> {
    /** The longest that a task took to load, in nanoseconds. */
    static final String LOAD_NANOS = "load nanoseconds";
    /** The most arcs that a task holds. */
    static final String MAX_PARTITION = "arcs in the largest partition";
    /** The size of the workset after each superstep. */
    static final String WORKSET_BYTES = "workset bytes";

    /** 1 if a task has the vector kernel. */
    static final String VECTOR = "vector kernel";

    /** A snapshot's results smaller than this many bytes stay in memory instead of being spilled. */
    private static final int MIN_SPILLED_BYTES = 1 << 12;

    private final BatchPlan plan;
    private final LongMaximum loadNanos = new LongMaximum(0);
    private final LongMaximum arcs = new LongMaximum(0);
    private final SuperstepTotals worksetBytes = new SuperstepTotals();
    private transient @Nullable NumberedGraph graph;
    private transient @Nullable PartitionRun run;

    /** The index of the batch's first new snapshot. */
    private int first;

    Superstep(BatchPlan plan) {
        this.plan = plan;
    }

    @Override
    public void mapPartition(Iterable<Envelope> delivered, Collector<Envelope> out) throws IOException {
        List<byte[]> messages = new ArrayList<>();
        delivered.forEach(envelope -> messages.add(envelope.payload()));
        try {
            long bytes = step(messages, out);
            if (requireNonNull(run).isDone() && !isLastBatch()) {
                run = null;
                first += plan.batchSize();
                bytes += step(List.of(), out);
            }
            worksetBytes.add(bytes);
        } catch (BadInputException | OutOfMemoryError wouldRecur) {
            run = null;
            throw new SuppressRestartsException(wouldRecur);
        }
    }

    /** Returns the bytes that were sent. */
    private long step(List<byte[]> messages, Collector<Envelope> out) throws IOException {
        PartitionRun own = run != null ? run : load();
        run = own;
        long[] bytes = {0};
        long done = own.superstep(messages, (partition, message) -> {
            bytes[0] += message.length;
            out.collect(Envelope.message(partition, message));
        });
        done &= -1L << repeated();
        if (done != 0) {
            emit(own.results(done, plan.source().selection()), done, out);
        }
        return bytes[0];
    }

    private PartitionRun load() {
        long start = System.nanoTime();
        Kernel kernel = Kernel.choose(plan.vector());
        if (graph == null) {
            graph = plan.source().open().numbered();
            RuntimeContext task = getRuntimeContext();
            task.addAccumulator(LOAD_NANOS, loadNanos);
            task.addAccumulator(MAX_PARTITION, arcs);
            task.addAccumulator(WORKSET_BYTES, worksetBytes);
            task.addAccumulator(VECTOR, new LongMaximum(kernel.name().equals("vector") ? 1 : 0));
        }
        // The task's own thread is the only worker, so there is nothing to close.
        WorkerPool workers = new WorkerPool(1);
        Partition partition = new Partition(index(), plan.bounds());
        Snapshots snapshots = plan.source().snapshots().batch(first - repeated(), repeated() + plan.batchSize());
        EdgeLoader loader = new EdgeLoader(graph, partition, plan.program().layout(), workers);
        Batch batch = loader.loadBatch(snapshots);
        loadNanos.add(loadNanos.getLocalValuePrimitive() + System.nanoTime() - start);
        arcs.add(batch.arcs().ends().length);
        return new PartitionRun(batch, workers, () -> plan.program().start(batch, kernel, workers));
    }

    private void emit(Results results, long lanes, Collector<Envelope> out) throws IOException {
        for (long left = lanes; left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            List<Envelope> blocks = ResultBlock.of(
                    first - repeated() + lane, index(), results.converged(lane), rows -> results.write(lane, rows));
            if (isLastBatch() || blocks.get(0).payload().length < MIN_SPILLED_BYTES) {
                blocks.forEach(out::collect);
            } else {
                out.collect(ResultFile.spill(blocks, plan.spillFolder()));
            }
        }
    }

    /** How many lanes the batch repeats from the previous batch. */
    private int repeated() {
        return Math.min(first, plan.program().lookBack());
    }

    private boolean isLastBatch() {
        return first + plan.batchSize() >= plan.source().snapshots().size();
    }

    private int index() {
        return getRuntimeContext().getTaskInfo().getIndexOfThisSubtask();
    }
}
