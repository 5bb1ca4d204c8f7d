package dev.varve.algorithms.library.paths;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.LaneValues;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/** The least distances known for each row and lane, which threads lower at once. */
final class DistanceTable {
    private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);
    private static final long LOCKED = Long.MIN_VALUE;
    private static final int SPINS = 100;

    /** 0 in the lanes in which a row does not exist. Read without the lock: a stale distance is only too high. */
    final LaneValues.Doubles distances;
    /** No less than any of a row's distances. */
    final float[] ceilings;

    /**
     * Two words for each row, side by side. First the least of its changed distances, whose sign bit is the lock for
     * all writing to the row. Then the lanes in which it has improved since they were last taken.
     */
    private final long[] changes;

    /** Of an offer; a change is the first if the row had none that waited to be taken. */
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
                    distances.set(distances.at(row) + Long.numberOfTrailingZeros(left), Double.POSITIVE_INFINITY);
                }
            }
        });
        ceilings = new float[batch.rows()];
        Arrays.fill(ceilings, Float.POSITIVE_INFINITY);
        changes = new long[2 * batch.rows()];
    }

    static double orNone(double distance) {
        return distance == Double.POSITIVE_INFINITY ? Double.NaN : distance;
    }

    /** The least of a row's changed distances; once they are taken, possibly that of later changes. */
    double nearest(int row) {
        return Double.longBitsToDouble(changes[2 * row] & ~LOCKED);
    }

    /** Returns the lanes that have changed, and forgets them; the least of their distances goes to {@code least[0]}. */
    long takeChanges(int row, double[] least) {
        long nearest = lock(row);
        long lanes = changes[2 * row + 1];
        changes[2 * row + 1] = 0;
        LONGS.setRelease(changes, 2 * row, nearest);
        least[0] = Double.longBitsToDouble(nearest);
        return lanes;
    }

    /** Makes lanes that were taken count as changed again. Not while threads work. */
    void restoreChanges(int row, long lanes) {
        long nearest = Long.MAX_VALUE;
        for (long left = lanes; left != 0; left &= left - 1) {
            nearest = lesser(nearest, bits(distances.get(distances.at(row) + Long.numberOfTrailingZeros(left))));
        }
        changes[2 * row] = nearest;
        changes[2 * row + 1] = lanes;
    }

    /**
     * Reads from the cache lines of a row's lanes. The caller keeps the result, so that the compiler keeps the reads.
     */
    long fetch(int row, long lanes) {
        int first = distances.at(row) + Long.numberOfTrailingZeros(lanes);
        int last = distances.at(row) + Long.SIZE - 1 - Long.numberOfLeadingZeros(lanes);
        int third = (last - first) / 3;
        double[] known = distances.values;
        return changes[2 * row]
                + bits(known[first])
                + bits(known[first + third])
                + bits(known[last - third])
                + bits(known[last]);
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
            long least = lesser(bits(others[start + lane] + weight), bits(known[at + lane]));
            known[at + lane] = Double.longBitsToDouble(least);
            nearest = lesser(nearest, least);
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

    /** Distances are never negative, so they are in the order of their bits, and those compare without a branch. */
    private static long bits(double distance) {
        return Double.doubleToRawLongBits(distance);
    }

    private static long lesser(long a, long b) {
        return b + ((a - b) & ((a - b) >> 63));
    }

    /** Returns the row's first word. Writing that back unlocks it. */
    private long lock(int row) {
        for (int tries = 0; ; tries++) {
            long word = (long) LONGS.getAndBitwiseOr(changes, 2 * row, LOCKED);
            if (word >= 0) {
                return word;
            } else if (tries < SPINS) {
                Thread.onSpinWait();
            } else {
                // Its holder has lost its core.
                LockSupport.parkNanos(1);
            }
        }
    }
}
