package dev.varve.state.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class ColumnProperties {
    @Property(seed = "1", tries = 500)
    void longsReadBack(@ForAll long seed, @ForAll @IntRange(min = 0, max = 64) int bits, @ForAll boolean skewed) {
        Random random = new Random(seed);
        long step = random.nextBoolean() ? 1 : 1000;
        long offset = random.nextBoolean() ? 0 : random.nextLong();
        long[] values = random.longs(random.nextInt(200))
                .map(value -> bits == 0 ? 0 : value >>> (64 - (skewed ? 1 + random.nextInt(bits) : bits)))
                .map(value -> offset + step * value)
                .toArray();
        ByteSink out = new ByteSink();
        LongColumn.write(values.clone(), values.length, out);
        ByteSource in = padded(out);
        long[] read = new long[values.length];
        LongColumn.read(in, read, 0, read.length);
        assertThat(read).containsExactly(values);
        assertThat(in.getDouble()).as("what follows the column").isEqualTo(Math.PI);
    }

    @Property(seed = "2", tries = 300)
    void doublesReadBackBitForBit(@ForAll @Size(max = 20) List<Double> values, @ForAll boolean awkward) {
        long[] bits = Stream.concat(
                        values.stream(), awkward ? Stream.of(-0.0, 0.1 + 0.2, 1e300, Double.MIN_VALUE) : Stream.empty())
                .mapToLong(Double::doubleToRawLongBits)
                .toArray();
        ByteSink out = new ByteSink();
        DoubleColumn.write(bits.clone(), bits.length, out);
        long[] read = new long[bits.length];
        DoubleColumn.read(padded(out), read, read.length);
        assertThat(read).containsExactly(bits);
    }

    @Test
    void wholeSecondsWithinAnHourTakeTwelveBitsEach() {
        long[] times = new Random(1)
                .longs(800, 0, 3600)
                .map(second -> 1_700_000_000_000L + 1000 * second)
                .toArray();
        ByteSink out = new ByteSink();
        LongColumn.write(times, times.length, out);
        assertThat(out.size()).isBetween(1200, 1212);
    }

    private static ByteSource padded(ByteSink out) {
        out.putDouble(Math.PI);
        return new ByteSource(out.toArray());
    }
}
