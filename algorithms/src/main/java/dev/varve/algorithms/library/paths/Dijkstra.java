package dev.varve.algorithms.library.paths;

import dev.varve.algorithms.batch.Arcs;
import org.jspecify.annotations.Nullable;

/** Dijkstra's algorithm on one thread. It continues from whichever distances have been lowered, and is reused for many searches.
 * Equally near rows go through each step together, so that their cache misses overlap. */
final class Dijkstra {
    private static final int ROWS_AT_ONCE = 32;
    private static final int ARCS_AT_ONCE = 256;

    private final BucketQueue queue = new BucketQueue();
    private int[] starts = {};
    private int[] ends = {};
    private double @Nullable [] weights;
    private double[] distances = {};

    /** 1 if a row's arcs are yet to be followed from its present distance. */
    private byte[] waiting = {};

    private final int[] nearest = new int[ROWS_AT_ONCE];

    // The arcs that seemed to be shortcuts when they were gathered, and their sources.
    private final int[] candidates = new int[ARCS_AT_ONCE];
    private final int[] sources = new int[ARCS_AT_ONCE];
    private int gathered;

    /** Keeps the reads in {@link #prefetch} from being dropped. */
    @SuppressWarnings("UnusedVariable")
    private long fetched;

    /** Decides on an arc that would lower its target's distance. */
    interface ArcFilter {
        boolean follows(int source, int arc);
    }

    /** Prepares for searches on the first {@code rows} rows of some arcs. */
    void use(Arcs arcs, int rows) {
        starts = arcs.starts();
        ends = arcs.ends();
        weights = arcs.weights();
        waiting = waiting.length < rows ? new byte[rows + rows / 8] : waiting;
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
            waiting[row] = 1;
            queue.add(row);
        }
    }

    /** @param filter null to follow all arcs */
    void finish(@Nullable ArcFilter filter) {
        for (int taken = queue.take(nearest); taken > 0; taken = queue.take(nearest)) {
            relax(keepWaiting(taken), filter);
        }
    }

    private int keepWaiting(int taken) {
        int kept = 0;
        for (int i = 0; i < taken; i++) {
            int row = nearest[i];
            nearest[kept] = row;
            kept += waiting[row];
            waiting[row] = 0;
        }
        return kept;
    }

    private void relax(int count, @Nullable ArcFilter filter) {
        prefetch(count);
        for (int i = 0; i < count; i++) {
            int row = nearest[i];
            for (int arc = starts[row], stop = starts[row + 1]; arc < stop; ) {
                int end = arc + Math.min(stop - arc, ARCS_AT_ONCE - gathered);
                gather(row, arc, end);
                arc = end;
                if (gathered > ARCS_AT_ONCE / 2) {
                    follow(filter);
                }
            }
        }
        follow(filter);
    }

    private void prefetch(int count) {
        long sum = 0;
        for (int i = 0; i < count && ends.length > 0; i++) {
            int arc = Math.min(starts[nearest[i]], ends.length - 1);
            sum += ends[arc]
                    + Double.doubleToRawLongBits(weight(arc))
                    + Double.doubleToRawLongBits(distances[nearest[i]]);
        }
        fetched = sum;
    }

    private void gather(int row, int from, int to) {
        double own = distances[row];
        int count = gathered;
        for (int arc = from; arc < to; arc++) {
            candidates[count] = arc;
            sources[count] = row;
            // The sign bit says that the arc is a shortcut.
            count += (int) (Double.doubleToRawLongBits(own + weight(arc) - distances[ends[arc]]) >>> 63);
        }
        gathered = count;
    }

    private void follow(@Nullable ArcFilter filter) {
        for (int i = 0; i < gathered; i++) {
            int arc = candidates[i];
            double distance = distances[sources[i]] + weight(arc);
            if (distance < distances[ends[arc]] && (filter == null || filter.follows(sources[i], arc))) {
                offer(ends[arc], distance);
            }
        }
        gathered = 0;
    }

    private double weight(int arc) {
        return weights == null ? 1 : weights[arc];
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
