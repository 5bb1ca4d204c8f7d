package dev.varve.state.internal.replay;

/** Receives each pair of vertices that has an edge in a batch of snapshots, once whatever its labels. */
public interface PairSink {
    /** @param minWeight the minimum over all labels and lanes */
    void accept(int src, int dst, long lanes, double minWeight);
}
