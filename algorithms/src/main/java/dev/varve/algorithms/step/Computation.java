package dev.varve.algorithms.step;

import java.io.Serializable;

/** An algorithm with its parameters settled, ready to be sent to wherever the graph is read. */
public interface Computation extends Serializable {
    /** What to know about the results, such as their error; empty for nothing. */
    default String caveat() {
        return "";
    }

    /** For one that iterates to a tolerance, how far two runs' values may lie apart in all, in one snapshot. */
    default double slack() {
        return 0;
    }
}
