package dev.varve.queryjob;

import dev.varve.algorithms.batch.ArcBudget;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.BatchLoader;
import dev.varve.algorithms.batch.Partition;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.step.PartitionRun;
import dev.varve.algorithms.step.Results;
import dev.varve.state.GraphStore;
import dev.varve.state.replay.NumberedGraph;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.api.common.accumulators.LongMaximum;
import org.apache.flink.api.common.functions.RichMapPartitionFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * One superstep of one partition. Flink keeps a task's function for the whole iteration, so the partition is loaded in
 * the first superstep and stays in this object.
 */
final class Superstep extends RichMapPartitionFunction<Envelope, Envelope> {
    /** The longest that a task took to load, in nanoseconds. */
    static final String LOAD_NANOS = "load nanoseconds";
    /** The most arcs that a task holds. */
    static final String LARGEST_PARTITION = "arcs in the largest partition";
    /** The size of the workset after each superstep. */
    static final String WORKSET_BYTES = "workset bytes";

    private final BatchPlan plan;
    private transient @Nullable PartitionRun run;

    Superstep(BatchPlan plan) {
        this.plan = plan;
    }

    @Override
    public void mapPartition(Iterable<Envelope> delivered, Collector<Envelope> out) {
        List<byte[]> messages = new ArrayList<>();
        delivered.forEach(envelope -> messages.add(envelope.payload()));
        if (run == null) {
            run = load();
        }
        long[] bytes = {0};
        long done = run.superstep(messages, (partition, message) -> {
            bytes[0] += message.length;
            out.collect(Envelope.message(partition, message));
        });
        getRuntimeContext().<Long, long[]>getAccumulator(WORKSET_BYTES).add(bytes[0]);
        if (done != 0) {
            Results results = run.results(done, plan.selection());
            for (long left = done; left != 0; left &= left - 1) {
                emitResults(results, Long.numberOfTrailingZeros(left), out);
            }
        }
    }

    private PartitionRun load() {
        long start = System.nanoTime();
        NumberedGraph graph =
                GraphStore.at(Path.of(plan.store())).atCommit(plan.commit()).numbered();
        // The task's own thread is the only worker, so there is nothing to close.
        Workers workers = new Workers(1);
        Batch batch = new BatchLoader(
                        graph,
                        new Partition(index(), plan.bounds()),
                        plan.program().layout(),
                        workers)
                .load(plan.snapshots(), ArcBudget.unlimited());
        getRuntimeContext().addAccumulator(LOAD_NANOS, new LongMaximum(System.nanoTime() - start));
        getRuntimeContext()
                .addAccumulator(LARGEST_PARTITION, new LongMaximum(batch.arcs().ends().length));
        getRuntimeContext().addAccumulator(WORKSET_BYTES, new SuperstepTotals());
        return new PartitionRun(
                batch, workers, () -> plan.program().start(batch, Kernel.choose(plan.vector()), workers));
    }

    /** At least one block, even if it is empty, to say whether the lane converged. */
    private void emitResults(Results finished, int lane, Collector<Envelope> out) {
        IntArrayList vertices = new IntArrayList();
        DoubleArrayList values = new DoubleArrayList();
        finished.write(lane, (vertex, row) -> {
            vertices.add(vertex);
            values.addElements(values.size(), row);
        });
        int columns = values.size() / Math.max(1, vertices.size());
        for (int from = 0; from == 0 || from < vertices.size(); from += ResultBlock.MOST_ROWS) {
            int to = Math.min(vertices.size(), from + ResultBlock.MOST_ROWS);
            ResultBlock block = new ResultBlock(
                    finished.converged(lane),
                    Arrays.copyOfRange(vertices.elements(), from, to),
                    Arrays.copyOfRange(values.elements(), from * columns, to * columns));
            out.collect(Envelope.result(ResultBlock.key(lane, index(), from / ResultBlock.MOST_ROWS), block.encode()));
        }
    }

    private int index() {
        return getRuntimeContext().getTaskInfo().getIndexOfThisSubtask();
    }
}
