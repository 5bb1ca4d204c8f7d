package dev.varve.algorithms.step;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneValues;

/** Multiplies a vector in every lane by a matrix of arcs, in a {@code BOTH_WAYS} batch. */
public final class SparseMatrixProduct {
    private static final int ARCS_PER_TASK = 1 << 16;
    private static final int ROWS_PER_TASK = 1 << 10;

    /** The vector, for all rows including ghosts. Its values must be finite. */
    public final LaneValues.Doubles input;
    /** The product, for own rows. */
    public final LaneValues.Doubles output;

    private final Batch batch;
    private final Kernel kernel;
    private final WorkerPool workers;
    private final Mirrors mirrors;

    /** Work on one lane of an own row. */
    public interface Visit {
        void visit(int row, int lane, double[] totals);
    }

    public SparseMatrixProduct(Batch batch, Kernel kernel, WorkerPool workers) {
        this.batch = batch;
        this.kernel = kernel;
        this.workers = workers;
        mirrors = new Mirrors(batch);
        input = kernel.values(0, batch.rows(), batch.lanes());
        output = kernel.values(batch.ownFrom(), batch.ownTo(), batch.lanes());
    }

    /** Sends the input of own rows to their ghosts, for the next superstep's product. */
    public void share(long lanes, Outbox outbox) {
        mirrors.share(input, lanes, outbox);
    }

    /** Sets each own row's output to the sum of weight times input over its arcs. Other lanes become undefined. */
    public void multiply(Arcs arcs, long lanes, Inbox shared) {
        mirrors.take(shared, input);
        int[] tasks = arcs.split(batch.ownFrom(), batch.ownTo(), ARCS_PER_TASK);
        workers.forEach(
                lanes == 0 ? 0 : tasks.length - 1, i -> kernel.sum(arcs, tasks[i], tasks[i + 1], lanes, input, output));
    }

    /** Visits some lanes of every own row in parallel, and returns the {@code totals} sums that the visits add to. */
    public double[] forEach(long lanes, int totals, Visit visit) {
        int tasks = (batch.ownTo() - batch.ownFrom() + ROWS_PER_TASK - 1) / ROWS_PER_TASK;
        return workers.sum(tasks, totals, (part, task) -> {
            int from = batch.ownFrom() + task * ROWS_PER_TASK;
            for (int row = from; row < Math.min(batch.ownTo(), from + ROWS_PER_TASK); row++) {
                for (long left = lanes; left != 0; left &= left - 1) {
                    visit.visit(row, Long.numberOfTrailingZeros(left), part);
                }
            }
        });
    }
}
