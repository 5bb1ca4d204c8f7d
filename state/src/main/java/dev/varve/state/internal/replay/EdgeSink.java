package dev.varve.state.internal.replay;

/** Receives the edges of a batch of snapshots, by source, target and label. */
public interface EdgeSink {
    /** An edge whose weight changes comes several times in a row, each time for other lanes. */
    void accept(int src, int dst, int label, long lanes, double weight);
}
