package dev.varve.algorithms.kernel;

import dev.varve.algorithms.batch.Arcs;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API. Masked operations are several times slower than plain ones on JDK 17, so an arc's lane
 * bits pick a row of a small table instead: zeros and ones to multiply by, or infinities and zeros to add.
 */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Double> SPECIES =
            DoubleVector.SPECIES_PREFERRED.length() > 8 ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();
    private static final int BITS = (1 << WIDTH) - 1;
    private static final double[] FACTORS = table(1, 0);
    private static final double[] PENALTIES = table(0, Double.POSITIVE_INFINITY);

    /** For batches of one or two lanes, which would leave most of a vector empty. */
    private final Kernel narrow = new ScalarKernel();

    @Override
    public String name() {
        return "vector";
    }

    @Override
    public LaneValues values(int from, int to, int lanes) {
        return new LaneValues(from, to, lanes <= 2 ? lanes : (lanes + WIDTH - 1) / WIDTH * WIDTH);
    }

    @Override
    public void sum(Arcs arcs, int from, int to, long lanes, LaneValues ends, LaneValues sums) {
        if (sums.stride < WIDTH) {
            narrow.sum(arcs, from, to, lanes, ends, sums);
            return;
        }
        int first = Long.numberOfTrailingZeros(lanes) / WIDTH * WIDTH;
        int stop = Long.SIZE - Long.numberOfLeadingZeros(lanes);
        for (int row = from; row < to; row++) {
            int lane = first;
            for (; lane + 3 * WIDTH < stop; lane += 4 * WIDTH) {
                sumFourVectors(arcs, row, lane, ends, sums);
            }
            for (; lane < stop; lane += WIDTH) {
                sumOneVector(arcs, row, lane, ends, sums);
            }
        }
    }

    private static void sumFourVectors(Arcs arcs, int row, int lane, LaneValues ends, LaneValues sums) {
        int[] rows = arcs.ends();
        long[] lanes = arcs.lanes();
        double[] in = ends.values;
        DoubleVector a = DoubleVector.zero(SPECIES);
        DoubleVector b = a;
        DoubleVector c = a;
        DoubleVector d = a;
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
            int end = ends.at(rows[arc]) + lane;
            long held = lanes[arc] >>> lane;
            DoubleVector weight = DoubleVector.broadcast(SPECIES, arcs.weight(arc));
            a = load(in, end).fma(pick(FACTORS, held).mul(weight), a);
            b = load(in, end + WIDTH).fma(pick(FACTORS, held >>> WIDTH).mul(weight), b);
            c = load(in, end + 2 * WIDTH)
                    .fma(pick(FACTORS, held >>> (2 * WIDTH)).mul(weight), c);
            d = load(in, end + 3 * WIDTH)
                    .fma(pick(FACTORS, held >>> (3 * WIDTH)).mul(weight), d);
        }
        int out = sums.at(row) + lane;
        a.intoArray(sums.values, out);
        b.intoArray(sums.values, out + WIDTH);
        c.intoArray(sums.values, out + 2 * WIDTH);
        d.intoArray(sums.values, out + 3 * WIDTH);
    }

    private static void sumOneVector(Arcs arcs, int row, int lane, LaneValues ends, LaneValues sums) {
        DoubleVector total = DoubleVector.zero(SPECIES);
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
            DoubleVector factors = pick(FACTORS, arcs.lanes()[arc] >>> lane).mul(arcs.weight(arc));
            total = load(ends.values, ends.at(arcs.ends()[arc]) + lane).fma(factors, total);
        }
        total.intoArray(sums.values, sums.at(row) + lane);
    }

    @Override
    public long shortcuts(LaneValues distances, int from, int to, double weight, long lanes) {
        if (distances.stride < WIDTH) {
            return lanes;
        }
        int source = distances.at(from);
        int target = distances.at(to);
        long shorter = 0;
        for (int lane = 0; lane < distances.stride; lane += WIDTH) {
            if ((lanes >>> lane & BITS) != 0) {
                DoubleVector through =
                        load(distances.values, source + lane).add(weight).add(pick(PENALTIES, lanes >>> lane));
                if (through.lt(load(distances.values, target + lane)).anyTrue()) {
                    shorter |= (long) BITS << lane;
                }
            }
        }
        return shorter & lanes;
    }

    private static DoubleVector load(double[] values, int index) {
        return DoubleVector.fromArray(SPECIES, values, index);
    }

    private static DoubleVector pick(double[] table, long lanes) {
        return load(table, ((int) lanes & BITS) * WIDTH);
    }

    private static double[] table(double held, double absent) {
        double[] table = new double[(BITS + 1) * WIDTH];
        Arrays.setAll(table, i -> ((i / WIDTH) >> (i % WIDTH) & 1) == 1 ? held : absent);
        return table;
    }
}
