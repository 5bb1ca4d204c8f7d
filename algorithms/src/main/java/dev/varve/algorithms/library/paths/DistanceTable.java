package dev.varve.algorithms.library.paths;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.LaneValues;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/** The shortest known distances for each row and lane. Threads may lower them concurrently. */
final class DistanceTable {
    private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);
    private static final long LOCKED = Long.MIN_VALUE;
    private static final int SPINS = 100;

    /** 0 in the lanes in which a row does not exist. Read without the lock: a stale distance is only too high. */
    final LaneValues.Doubles distances;
    /** For each row, an upper bound on its distances in all lanes. */
    final float[] ceilings;

    /**
     * Two adjacent words per row. The first is the smallest of the row's changed distances, and its sign bit is the
     * row's write lock. The second holds the lanes that have improved since the changes were last taken.
     */
    private final long[] changes;

    /** The result of an offer. A change is the first if the row had no pending changes. */
    enum Outcome {
        NO_CHANGE,
        FIRST_CHANGE,
        FURTHER_CHANGE
    }

    DistanceTable(Batch batch, WorkerPool workers) {
        distances = LaneValues.packed(0, batch.rows(), batch.lanes());
        workers.forRanges(0, batch.rows(), 1 << 10, (from, to) -> {
            for (int row = from; row < to; row++) {
                for (long left = batch.presence()[row]; left != 0; left &= left - 1) {
                    distances.set(row, Long.numberOfTrailingZeros(left), Double.POSITIVE_INFINITY);
                }
            }
        });
        ceilings = new float[batch.rows()];
        Arrays.fill(ceilings, Float.POSITIVE_INFINITY);
        changes = new long[2 * batch.rows()];
    }

    static double orNaN(double distance) {
        return distance == Double.POSITIVE_INFINITY ? Double.NaN : distance;
    }

    /** The smallest of a row's changed distances. After {@link #takeChanges}, it may be that of later changes. */
    double nearest(int row) {
        return Double.longBitsToDouble(changes[2 * row] & ~LOCKED);
    }

    /** Returns and clears a row's changed lanes, and stores their smallest distance in {@code minChanged[0]}. */
    long takeChanges(int row, double[] minChanged) {
        long nearest = lock(row);
        long lanes = changes[2 * row + 1];
        changes[2 * row + 1] = 0;
        LONGS.setRelease(changes, 2 * row, nearest);
        minChanged[0] = Double.longBitsToDouble(nearest);
        return lanes;
    }

    /** Marks lanes as changed again. Must not run concurrently with other calls. */
    void restoreChanges(int row, long lanes) {
        long nearest = Long.MAX_VALUE;
        for (long left = lanes; left != 0; left &= left - 1) {
            nearest = min(nearest, bits(distances.get(row, Long.numberOfTrailingZeros(left))));
        }
        changes[2 * row] = nearest;
        changes[2 * row + 1] = lanes;
    }

    /** Prefetches the cache lines of a row's lanes. The caller must store the result, or the JIT drops the reads. */
    long prefetch(int row, long lanes) {
        int first = distances.at(row) + Long.numberOfTrailingZeros(lanes);
        int last = distances.at(row) + Long.SIZE - 1 - Long.numberOfLeadingZeros(lanes);
        int third = (last - first) / 3;
        double[] known = distances.values;
        long ends = bits(known[first]) + bits(known[last]);
        return changes[2 * row] + ends + bits(known[first + third]) + bits(known[last - third]);
    }

    /**
     * Offers a row the distance {@code others[start + lane] + weight} in each of some lanes.
     *
     * */
    Outcome offer(int row, long lanes, double[] others, int start, double weight) {
        double[] known = distances.values;
        int at = distances.at(row);
        long shorter = 0;
        for (int lane = Long.numberOfTrailingZeros(lanes), stop = Long.SIZE - Long.numberOfLeadingZeros(lanes);
                lane < stop;
                lane++) {
            shorter |= (bits(others[start + lane] + weight) - bits(known[at + lane])) >>> 63 << lane;
        }
        return (shorter & lanes) == 0 ? Outcome.NO_CHANGE : lower(row, shorter & lanes, others, start, weight);
    }

    private Outcome lower(int row, long lanes, double[] others, int start, double weight) {
        double[] known = distances.values;
        int at = distances.at(row);
        long nearest = lock(row);
        boolean first = changes[2 * row + 1] == 0;
        nearest = first ? Long.MAX_VALUE : nearest;
        for (long left = lanes; left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            long distance = min(bits(others[start + lane] + weight), bits(known[at + lane]));
            known[at + lane] = Double.longBitsToDouble(distance);
            nearest = min(nearest, distance);
        }
        changes[2 * row + 1] |= lanes;
        double highest = 0;
        for (int lane = 0; lane < distances.stride; lane++) {
            highest = known[at + lane] > highest ? known[at + lane] : highest;
        }
        ceilings[row] = (float) highest < highest ? Math.nextUp((float) highest) : (float) highest;
        LONGS.setRelease(changes, 2 * row, nearest);
        return first ? Outcome.FIRST_CHANGE : Outcome.FURTHER_CHANGE;
    }

    /** Distances are never negative, so their bits sort in the same order, and bits compare without a branch. */
    private static long bits(double distance) {
        return Double.doubleToRawLongBits(distance);
    }

    private static long min(long a, long b) {
        return b + ((a - b) & ((a - b) >> 63));
    }

    /** Locks a row and returns its first word. Writing that word back unlocks the row. */
    private long lock(int row) {
        for (int tries = 0; ; tries++) {
            long word = (long) LONGS.getAndBitwiseOr(changes, 2 * row, LOCKED);
            if (word >= 0) {
                return word;
            } else if (tries < SPINS) {
                Thread.onSpinWait();
            } else {
                // The thread that holds the lock has probably been descheduled.
                LockSupport.parkNanos(1);
            }
        }
    }
}
