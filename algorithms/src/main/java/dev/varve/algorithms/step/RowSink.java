package dev.varve.algorithms.step;

/** Receives the results of one snapshot. */
public interface RowSink {
    void accept(int vertex, double value);
}
