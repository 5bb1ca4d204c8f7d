package dev.varve.algorithms.step;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.Kernel;
import java.io.Serializable;

/** A program with the default layout that only starts a step, so that the algorithm can be a single class. */
public record SimpleProgram(int bytesPerValue, int bytesPerEdge, Costs costs, Factory factory) implements Program {
    public SimpleProgram(int bytesPerValue, Factory factory) {
        this(bytesPerValue, 0, Costs.USUAL, factory);
    }

    @Override
    public long bytesForEdges(long edges, long changing) {
        return edges * bytesPerEdge;
    }

    @Override
    public Costs costs(double degree, boolean weighted) {
        return costs;
    }

    /** Creates the step. It is sent to Flink's tasks, so all that it captures must be serializable. */
    public interface Factory extends Serializable {
        Step start(Batch batch, Kernel kernel, WorkerPool workers);
    }

    @Override
    public Step start(Batch batch, Kernel kernel, WorkerPool workers) {
        return factory.start(batch, kernel, workers);
    }
}
