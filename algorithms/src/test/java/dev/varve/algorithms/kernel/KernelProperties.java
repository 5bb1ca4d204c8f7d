package dev.varve.algorithms.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.state.internal.replay.Lanes;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Both kernels against a loop over single lanes. */
class KernelProperties {
    private static final int ROWS = 12;

    @Test
    void theVectorKernelIsOnTheDefaultPath() {
        assertThat(Kernel.choose(true).name()).isEqualTo("vector");
        assertThat(Kernel.choose(false).name()).isEqualTo("scalar");
    }

    @Property(seed = "1", tries = 400)
    void sumsTheArcsOfEachLane(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 64) int lanes,
            @ForAll boolean vector,
            @ForAll boolean weighted) {
        Random random = new Random(seed);
        Kernel kernel = Kernel.choose(vector);
        int[] starts = IntStream.rangeClosed(0, ROWS).map(row -> row * row / 2).toArray();
        int count = starts[ROWS];
        Arcs arcs = new Arcs(
                starts,
                random.ints(count, 0, ROWS).toArray(),
                LongStream.generate(() -> someLanes(random, lanes)).limit(count).toArray(),
                weighted ? random.doubles(count).toArray() : null);
        LaneValues.Doubles ends = randomValues(kernel, random, lanes);
        LaneValues.Doubles sums = kernel.values(2, ROWS, lanes);
        long wanted = someLanes(random, lanes);
        kernel.sum(arcs, 2, ROWS, wanted, ends, sums);
        for (int row = 2; row < ROWS; row++) {
            for (long left = wanted; left != 0; left &= left - 1) {
                int lane = Long.numberOfTrailingZeros(left);
                double sum = IntStream.range(starts[row], starts[row + 1])
                        .filter(arc -> (arcs.lanes()[arc] >>> lane & 1) == 1)
                        .mapToDouble(arc -> arcs.weight(arc) * ends.values[ends.at(arcs.ends()[arc]) + lane])
                        .sum();
                assertThat(sums.values[sums.at(row) + lane]).isCloseTo(sum, within(1e-12));
            }
        }
    }

    /** Both precisions against the scalar kernel, over one round, with rows of up to 5,000 arcs. */
    @Property(seed = "2", tries = 60)
    void floatsGiveFiveDigitsOfARound(
            @ForAll long seed, @ForAll boolean weighted, @ForAll @IntRange(min = 1, max = 64) int lanes) {
        Random random = new Random(seed);
        int[] starts =
                IntStream.rangeClosed(0, ROWS).map(row -> row * row * row * row).toArray();
        Arcs arcs = new Arcs(
                starts,
                random.ints(starts[ROWS], 0, ROWS).toArray(),
                LongStream.generate(() -> someLanes(random, lanes))
                        .limit(starts[ROWS])
                        .toArray(),
                weighted ? random.doubles(starts[ROWS]).toArray() : null);
        long[] presence =
                LongStream.generate(() -> someLanes(random, lanes)).limit(ROWS).toArray();
        long open = someLanes(random, lanes);
        double[] exact = round(Kernel.choose(false), arcs, presence, open, lanes, seed);
        double[] floats = round(Kernel.choose(true), arcs, presence, open, lanes, seed);
        for (int i = 0; i < exact.length; i++) {
            assertThat(floats[i]).isCloseTo(exact[i], within(1e-5 * exact[i]));
        }
    }

    /** Returns all shares, and then the round's totals. */
    private static double[] round(Kernel kernel, Arcs arcs, long[] presence, long open, int lanes, long seed) {
        Random random = new Random(seed);
        RankValues ranks = new RankValues(
                presence,
                kernel.floatValues(0, ROWS, lanes),
                kernel.floatValues(0, ROWS, lanes),
                kernel.floatValues(0, ROWS, lanes));
        IntUnaryOperator at = i -> ranks.shares().at(i / lanes) + i % lanes;
        for (int i = 0; i < ROWS * lanes; i++) {
            ranks.degrees().set(at.applyAsInt(i), Math.scalb((double) random.nextInt(3), 39 * (i % 3 - 1)));
            ranks.shares().set(at.applyAsInt(i), random.nextFloat());
        }
        RankRound round = new RankRound(open, 0.85, random.doubles(lanes, 3, 4).toArray());
        kernel.sum(arcs, 0, ROWS, open, ranks.shares(), ranks.sums());
        kernel.updateRanks(ranks, 0, ROWS, round);
        return Stream.of(
                        IntStream.range(0, ROWS * lanes).map(at).mapToDouble(ranks.sums()::get),
                        Arrays.stream(round.sinkRank()),
                        Arrays.stream(round.change()))
                .flatMapToDouble(each -> each)
                .toArray();
    }

    private static long someLanes(Random random, int lanes) {
        long bits = random.nextBoolean() ? random.nextLong() : -1L << random.nextInt(lanes);
        return bits & Lanes.all(lanes) | 1L << random.nextInt(lanes);
    }

    private static LaneValues.Doubles randomValues(Kernel kernel, Random random, int lanes) {
        LaneValues.Doubles values = kernel.values(0, ROWS, lanes);
        Arrays.setAll(values.values, i -> random.nextDouble());
        return values;
    }
}
