package dev.varve.algorithms.library.paths;

import dev.varve.algorithms.batch.Arcs;
import org.jspecify.annotations.Nullable;

/** Dijkstra's algorithm on one thread. It continues from whichever distances have been lowered, and is reused for many searches. */
final class Dijkstra {
    private final BucketQueue queue = new BucketQueue();
    private int[] starts = {};
    private int[] ends = {};
    private double @Nullable [] weights;
    private double[] distances = {};

    /** Whether a row's arcs are yet to be followed from its present distance. */
    private boolean[] waiting = {};

    /** Decides on an arc that would lower its target's distance. */
    interface ArcFilter {
        boolean follows(int source, int arc);
    }

    /** Prepares for searches on the first {@code rows} rows of some arcs. */
    void use(Arcs arcs, int rows) {
        starts = arcs.starts();
        ends = arcs.ends();
        weights = arcs.weights();
        waiting = waiting.length < rows ? new boolean[rows + rows / 8] : waiting;
        if (weights == null || starts[0] == starts[rows]) {
            queue.fit(1, 1);
        } else {
            fit(weights, starts[0], starts[rows]);
        }
    }

    /** Starts a search that lowers these distances. */
    void start(double[] known) {
        distances = known;
        queue.start(known);
    }

    void offer(int row, double distance) {
        if (distance < distances[row]) {
            distances[row] = distance;
            waiting[row] = true;
            queue.add(row);
        }
    }

    /** @param filter null to follow all arcs */
    void finish(@Nullable ArcFilter filter) {
        for (int row = queue.take(); row >= 0; row = queue.take()) {
            if (waiting[row]) {
                relax(row, filter);
            }
        }
    }

    private void relax(int row, @Nullable ArcFilter filter) {
        waiting[row] = false;
        double own = distances[row];
        for (int arc = starts[row], stop = starts[row + 1]; arc < stop; arc++) {
            double distance = own + (weights == null ? 1 : weights[arc]);
            if (distance < distances[ends[arc]] && (filter == null || filter.follows(row, arc))) {
                offer(ends[arc], distance);
            }
        }
    }

    /** The bits of weights, which are never negative, sort like the weights. */
    private void fit(double[] all, int from, int to) {
        long min = Long.MAX_VALUE;
        long max = 0;
        for (int arc = from; arc < to; arc++) {
            long bits = Double.doubleToRawLongBits(all[arc]) & Long.MAX_VALUE;
            if (bits < min || bits > max) {
                min = Math.min(min, bits);
                max = Math.max(max, bits);
            }
        }
        queue.fit(Double.longBitsToDouble(min), Double.longBitsToDouble(max));
    }
}
