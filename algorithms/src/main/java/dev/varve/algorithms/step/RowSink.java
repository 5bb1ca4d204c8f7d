package dev.varve.algorithms.step;

/** Receives the results of one snapshot. */
public interface RowSink {
    /** @param values one for each column; the caller reuses the array */
    void accept(int vertex, double[] values);
}
