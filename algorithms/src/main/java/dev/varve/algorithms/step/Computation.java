package dev.varve.algorithms.step;

import dev.varve.schemas.Message;
import java.io.Serializable;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** An algorithm with its parameters settled, ready to be sent to wherever the graph is read. */
public interface Computation extends Serializable {
    /** The names of the engines that can run it. The first is the default. */
    List<String> engines();

    /** What to know about the results, such as their error. */
    default Optional<Message> caveat() {
        return Optional.empty();
    }

    /** If it iterates to a tolerance, the largest L1 distance between two runs' values in one snapshot; else 0. */
    default double errorBound() {
        return 0;
    }

    /** On how many lanes before its own a lane's results may depend. Batches overlap by so many. */
    default int lookBack() {
        return 0;
    }

    /** The jars that hold its code, beyond Varve's own. */
    default List<URI> jars() {
        return List.of();
    }
}
