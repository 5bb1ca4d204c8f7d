package dev.varve.state.internal.replay;

/** Merges the consecutive edges of each vertex pair into one. */
final class PairMerger implements EdgeSink {
    private final PairSink sink;
    private int src;
    private int dst;
    private long lanes;
    private double minWeight = Double.POSITIVE_INFINITY;

    PairMerger(PairSink sink) {
        this.sink = sink;
    }

    @Override
    public void accept(int source, int target, int label, long held, double weight) {
        if (source != src || target != dst) {
            flush();
            src = source;
            dst = target;
        }
        lanes |= held;
        minWeight = Math.min(minWeight, weight);
    }

    void flush() {
        if (lanes != 0) {
            sink.accept(src, dst, lanes, minWeight);
        }
        lanes = 0;
        minWeight = Double.POSITIVE_INFINITY;
    }
}
