package dev.varve.formats.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.testkit.NaiveSnapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class IntervalUnionProperties {
    private static final int END = 20;

    @Property(seed = "1", tries = 300)
    void anEdgeExistsExactlyWhileOneOfItsIntervalsLasts(@ForAll long seed, @ForAll boolean directed) {
        Random random = new Random(seed);
        List<Activity> history = new ArrayList<>();
        List<MappedRecord.Interval> intervals = new ArrayList<>();
        // One run in thirty spills.
        try (IntervalUnion union = new IntervalUnion(seed % 30 == 0 ? 1000 : 1 << 20)) {
            ActivityMapper mapper = new ActivityMapper(
                    ReadOptions.DEFAULTS, new ActivityMapper.Target(TimeScale.TICKS, directed, false, true, false));
            for (int i = 0; i < 20; i++) {
                InputRecord record = new InputRecord(i, "");
                int time = random.nextInt(END);
                Map.of(
                                Role.SRC,
                                random.nextInt(2),
                                Role.DST,
                                random.nextInt(3),
                                Role.TIME,
                                time,
                                Role.SEQ,
                                random.nextInt(3))
                        .forEach((role, value) -> record.set(role, "" + value));
                record.set(Role.UNTIL, random.nextInt(12) == 0 ? "" : "" + (time + random.nextInt(5)));
                MappedRecord mapped = mapper.map(record, Long::parseLong);
                history.addAll(mapped.activities());
                intervals.addAll(mapped.intervals());
            }
            intervals.forEach(interval -> union.add(interval, directed));
            union.finish(history::add);
        }
        Snapshots times = Snapshots.evenly(END + 5, 0, END + 4);
        for (int time = 0; time < times.size(); time++) {
            long now = time;
            List<Activity> lasting = intervals.stream()
                    .filter(each -> each.addition().time() <= now
                            && (each.removal() == null || each.removal().time() > now))
                    .map(MappedRecord.Interval::addition)
                    .toList();
            assertThat(NaiveSnapshot.of(history, directed, times, time).edges().keySet())
                    .as("at " + time)
                    .isEqualTo(NaiveSnapshot.of(lasting, directed, times, time)
                            .edges()
                            .keySet());
        }
    }
}
