package dev.varve.algorithms.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.state.replay.Lanes;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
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
        LaneValues ends = randomValues(kernel, random, lanes);
        LaneValues sums = kernel.values(2, ROWS, lanes);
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

    @Property(seed = "2", tries = 400)
    void missesNoShortcut(@ForAll long seed, @ForAll @IntRange(min = 1, max = 64) int lanes, @ForAll boolean vector) {
        Random random = new Random(seed);
        Kernel kernel = Kernel.choose(vector);
        LaneValues distances = randomValues(kernel, random, lanes);
        long held = someLanes(random, lanes);
        long shorter = IntStream.range(0, lanes)
                .filter(lane ->
                        distances.values[distances.at(3) + lane] + 0.5 < distances.values[distances.at(7) + lane])
                .mapToLong(lane -> 1L << lane)
                .sum();
        long found = kernel.shortcuts(distances, 3, 7, 0.5, held);
        assertThat(found & ~held).isZero();
        assertThat(shorter & held & ~found).isZero();
    }

    private static long someLanes(Random random, int lanes) {
        long bits = random.nextBoolean() ? random.nextLong() : -1L << random.nextInt(lanes);
        return bits & Lanes.all(lanes) | 1L << random.nextInt(lanes);
    }

    private static LaneValues randomValues(Kernel kernel, Random random, int lanes) {
        LaneValues values = kernel.values(0, ROWS, lanes);
        Arrays.setAll(values.values, i -> random.nextDouble());
        return values;
    }
}
