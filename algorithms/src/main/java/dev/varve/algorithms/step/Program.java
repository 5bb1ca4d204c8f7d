package dev.varve.algorithms.step;

import dev.varve.algorithms.batch.ArcLayout;
import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.Kernel;
import java.util.List;

/** A computation that runs as a {@link Step} on each partition. */
public interface Program extends Computation {
    ArcLayout layout();

    /** About how much heap a row takes for each lane. */
    int bytesForEachValue();

    Step start(Batch batch, Kernel kernel, WorkerPool workers);

    /**
     * As {@link #start}, for one with {@link #errorBound}: every lane starts from the values of a like snapshot.
     *
     * @param batch of a whole graph
     * @param seed for each row, or NaN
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
        /** As {@link #bytesForEachValue}, for {@link #stream}. */
        default int bytesForEachStreamedValue() {
            return bytesForEachValue();
        }

        Step stream(ArcStream arcs, WorkerPool workers);
    }
}
