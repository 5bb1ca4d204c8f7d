package dev.varve.algorithms.step;

import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Layout;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import java.net.URI;
import java.util.List;

/** A computation that runs as a {@link Step} on each partition. */
public interface Program extends Computation {
    Layout layout();

    /** About how much heap a row takes for each lane. */
    int bytesForEachValue();

    Step start(Batch batch, Kernel kernel, Workers workers);

    /**
     * As {@link #start}, for one with {@link #slack}: every lane starts from the values of a like snapshot.
     *
     * @param batch of a whole graph
     * @param seed for each row, or NaN
     */
    default Step resume(Batch batch, Kernel kernel, Workers workers, double[] seed) {
        return start(batch, kernel, workers);
    }

    /** On how many lanes before its own a lane's results may depend. Batches overlap by so many. */
    default int lookBack() {
        return 0;
    }

    /** The jars that hold its code, beyond Varve's own. */
    default List<URI> jars() {
        return List.of();
    }

    /** A program that can also run with no arcs in memory. */
    interface Streaming extends Program {
        /** As {@link #bytesForEachValue}, for {@link #stream}. */
        default int bytesForEachStreamedValue() {
            return bytesForEachValue();
        }

        Step stream(ArcStream arcs, Workers workers);
    }
}
