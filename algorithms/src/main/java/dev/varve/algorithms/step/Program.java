package dev.varve.algorithms.step;

import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Layout;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import java.io.Serializable;

/** An algorithm with its parameters settled, ready to be sent to wherever the partitions are. */
public interface Program extends Serializable {
    Layout layout();

    /** About how much heap a row takes for each lane. */
    int bytesForEachValue();

    Step start(Batch batch, Kernel kernel, Workers workers);

    /** A program that can also run with no arcs in memory. */
    interface Streaming extends Program {
        /** As {@link #bytesForEachValue}, for {@link #stream}. */
        default int bytesForEachStreamedValue() {
            return bytesForEachValue();
        }

        Step stream(ArcStream arcs, Workers workers);
    }
}
