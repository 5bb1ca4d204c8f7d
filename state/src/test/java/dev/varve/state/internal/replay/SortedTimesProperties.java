package dev.varve.state.internal.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SortedTimesProperties {
    @Property(seed = "1", tries = 500)
    void countsAsALoopDoesAtEveryScale(
            @ForAll long seed, @ForAll @IntRange(max = 64) int count, @ForAll @IntRange(max = 63) int shift) {
        Random random = new Random(seed);
        long[] times = random.longs(count).map(time -> time >> shift).sorted().toArray();
        SortedTimes sorted = new SortedTimes(times);
        LongStream.concat(
                        Arrays.stream(times).flatMap(time -> LongStream.of(time - 1, time, time + 1)),
                        LongStream.of(Long.MIN_VALUE, 0, Long.MAX_VALUE))
                .forEach(time -> assertThat(sorted.countBefore(time))
                        .isEqualTo(
                                Arrays.stream(times).filter(each -> each < time).count()));
    }
}
