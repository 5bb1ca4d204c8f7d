package dev.varve.algorithms.step;

import dev.varve.algorithms.batch.ArcLayout;
import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.Kernel;
import java.util.List;

/** A computation that runs as a {@link Step} on each partition. */
public interface Program extends Computation {
    /** By default, unweighted arcs in both directions. */
    default ArcLayout layout() {
        return new ArcLayout(ArcLayout.Grouping.BOTH_WAYS, false);
    }

    /** The approximate heap that one row needs per lane. */
    int bytesPerValue();

    Step start(Batch batch, Kernel kernel, WorkerPool workers);

    /**
     * Like {@link #start}, for a program with an {@link #errorBound}: all lanes start from a similar snapshot's values.
     *
     * @param batch a whole graph
     * @param seed the value of each row, or NaN
     */
    default Step resume(Batch batch, Kernel kernel, WorkerPool workers, double[] seed) {
        return start(batch, kernel, workers);
    }

    @Override
    default List<String> engines() {
        return List.of("local", "flink");
    }

    /** A program that can also run with no arcs in memory. */
    interface Streaming extends Program {
        /** Like {@link #bytesPerValue}, for {@link #stream}. */
        default int bytesPerStreamedValue() {
            return bytesPerValue();
        }

        Step stream(ArcStream arcs, WorkerPool workers);
    }
}
