package dev.varve.algorithms.kernel;

import dev.varve.algorithms.batch.Arcs;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector kernel's sums in floats. Floats halve the bytes fetched per arc, which are the main cost. A table of factors
 * would be too large for this many lanes, so each lane's bit is instead spread over a whole word, which then masks the
 * bits of the arc's weight.
 */
final class VectorFloats {
    static final VectorSpecies<Float> FLOATS =
            FloatVector.SPECIES_PREFERRED.length() > 16 ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);

    static final int WIDTH = FLOATS.length();

    static final int SIGN_BIT = Integer.SIZE - 1;
    static final IntVector SHIFTS = IntVector.fromArray(
            INTS, IntStream.range(0, WIDTH).map(lane -> SIGN_BIT - lane).toArray(), 0);
    static final int ONE = Float.floatToRawIntBits(1);

    /** The maximum number of terms summed in floats, which keeps rounding errors small even for a hub. */
    static final int TERMS = 128;

    /** Few enough rows that their arcs are still in the cache for the next lanes. */
    private static final int ROWS_AT_ONCE = 32;

    private static final int FLOATS_PER_LINE = 16;

    /** Fewer values than this stay in the processor's caches. */
    private static final int CACHED_FLOATS = 1 << 21;

    private final Arcs arcs;
    private final LaneValues.Floats ends;
    private final LaneValues.Floats sums;
    private final int firstLane;
    private final int stopLane;
    private final boolean prefetches;

    /** Keeps the reads in {@link #prefetch} from being dropped. */
    @SuppressWarnings("UnusedVariable")
    private int fetched;

    /** A hub's arcs are split into parts, which are summed like separate rows. */
    private final int[] partStarts = new int[ROWS_AT_ONCE + 1];

    private final LaneValues.Floats parts;

    /** See {@link Kernel#sum}. Not thread-safe. */
    VectorFloats(Arcs arcs, long lanes, LaneValues.Floats ends, LaneValues.Floats sums) {
        this.arcs = arcs;
        this.ends = ends;
        this.sums = sums;
        firstLane = Long.numberOfTrailingZeros(lanes) / WIDTH * WIDTH;
        stopLane = Long.SIZE - Long.numberOfLeadingZeros(lanes);
        prefetches = ends.length > CACHED_FLOATS && arcs.hasLongRows();
        parts = new LaneValues.Floats(0, ROWS_AT_ONCE, sums.stride);
    }

    void sum(int from, int to) {
        for (int row = from; row < to; ) {
            int stop = row;
            while (stop < to && stop - row < ROWS_AT_ONCE && arcs.count(stop) <= TERMS) {
                stop++;
            }
            if (stop == row) {
                sumHub(row++);
            } else {
                prefetch(arcs.starts()[row], arcs.starts()[stop]);
                sumRows(arcs.starts(), row, stop, sums);
                row = stop;
            }
        }
    }

    private void sumHub(int row) {
        double[] totals = new double[stopLane];
        int stop = arcs.starts()[row + 1];
        for (int arc = arcs.starts()[row]; arc < stop; ) {
            int count = 0;
            partStarts[0] = arc;
            while (count < ROWS_AT_ONCE && arc < stop) {
                arc += Math.min(TERMS, stop - arc);
                partStarts[++count] = arc;
            }
            prefetch(partStarts[0], arc);
            sumRows(partStarts, 0, count, parts);
            for (int part = 0; part < count; part++) {
                for (int lane = firstLane; lane < stopLane; lane++) {
                    totals[lane] += parts.values[parts.at(part) + lane];
                }
            }
        }
        for (int lane = firstLane; lane < stopLane; lane++) {
            sums.set(sums.at(row) + lane, totals[lane]);
        }
    }

    /** Reads each cache line that some arcs need. This loop is so short that many more of its misses overlap. */
    private void prefetch(int from, int to) {
        int[] rows = arcs.ends();
        int sum = 0;
        for (int lane = firstLane; prefetches && lane < stopLane; lane += 2 * FLOATS_PER_LINE) {
            int second = Math.min(stopLane - 1, lane + FLOATS_PER_LINE);
            for (int arc = from; arc < to; arc++) {
                sum ^= Float.floatToRawIntBits(ends.values[ends.at(rows[arc]) + lane])
                        ^ Float.floatToRawIntBits(ends.values[ends.at(rows[arc]) + second]);
            }
        }
        fetched = sum;
    }

    /** A single method, because vectors must not be passed between methods; see {@link VectorKernel}. */
    private void sumRows(int[] starts, int from, int to, LaneValues.Floats out) {
        int[] rows = arcs.ends();
        long[] lanes = arcs.lanes();
        double[] weights = arcs.weights();
        float[] in = ends.values;
        int lane = firstLane;
        for (; lane + WIDTH < stopLane; lane += 2 * WIDTH) {
            for (int row = from; row < to; row++) {
                FloatVector low = FloatVector.zero(FLOATS);
                FloatVector high = low;
                for (int arc = starts[row], stop = starts[row + 1]; arc < stop; arc++) {
                    int end = ends.at(rows[arc]) + lane;
                    long held = lanes[arc] >>> lane;
                    IntVector weight = IntVector.broadcast(
                            INTS, weights == null ? ONE : Float.floatToRawIntBits((float) weights[arc]));
                    low = IntVector.broadcast(INTS, (int) held)
                            .lanewise(VectorOperators.LSHL, SHIFTS)
                            .lanewise(VectorOperators.ASHR, SIGN_BIT)
                            .and(weight)
                            .reinterpretAsFloats()
                            .fma(FloatVector.fromArray(FLOATS, in, end), low);
                    high = IntVector.broadcast(INTS, (int) (held >>> WIDTH))
                            .lanewise(VectorOperators.LSHL, SHIFTS)
                            .lanewise(VectorOperators.ASHR, SIGN_BIT)
                            .and(weight)
                            .reinterpretAsFloats()
                            .fma(FloatVector.fromArray(FLOATS, in, end + WIDTH), high);
                }
                low.intoArray(out.values, out.at(row) + lane);
                high.intoArray(out.values, out.at(row) + lane + WIDTH);
            }
        }
        for (int row = lane < stopLane ? from : to; row < to; row++) {
            FloatVector total = FloatVector.zero(FLOATS);
            for (int arc = starts[row], stop = starts[row + 1]; arc < stop; arc++) {
                int weight = weights == null ? ONE : Float.floatToRawIntBits((float) weights[arc]);
                total = IntVector.broadcast(INTS, (int) (lanes[arc] >>> lane))
                        .lanewise(VectorOperators.LSHL, SHIFTS)
                        .lanewise(VectorOperators.ASHR, SIGN_BIT)
                        .and(weight)
                        .reinterpretAsFloats()
                        .fma(FloatVector.fromArray(FLOATS, in, ends.at(rows[arc]) + lane), total);
            }
            total.intoArray(out.values, out.at(row) + lane);
        }
    }
}
