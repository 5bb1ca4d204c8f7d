package dev.varve.state.internal.replay;

/** Receives the pairs of vertices that a batch of snapshots has edges between, each once whatever its labels. */
public interface PairSink {
    /** @param minWeight in any label and lane */
    void accept(int src, int dst, long lanes, double minWeight);
}
