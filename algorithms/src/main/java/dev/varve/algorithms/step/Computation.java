package dev.varve.algorithms.step;

import java.io.Serializable;

/** An algorithm with its parameters settled, ready to be sent to wherever the graph is read. */
public interface Computation extends Serializable {
    /** What to know about the results, such as their error; empty for nothing. */
    default String caveat() {
        return "";
    }
}
