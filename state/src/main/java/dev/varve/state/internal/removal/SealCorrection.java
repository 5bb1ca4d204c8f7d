package dev.varve.state.internal.removal;

import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.commit.StreamCounts;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What erasing some activities takes from the counts of one topic's seals.
 *
 * @param losses by the time of the seal
 */
record SealCorrection(Map<Long, Seal> losses) {
    /** @param history before the erasure */
    static SealCorrection of(Segments history, ActivitySelection selection, StreamEntry stream, TimeScale scale) {
        Span period = stream.period();
        BitSet owners = new BitSet();
        LongSummaryStatistics times = new LongSummaryStatistics();
        selection.forEach(history, activity -> {
            if (activity.orderKey().rank() == stream.rank()) {
                owners.set(activity.src());
                times.accept(period.ceiling(activity.time(), scale));
            }
        });
        Map<Long, Seal> losses = new HashMap<>();
        if (owners.isEmpty()) {
            return new SealCorrection(losses);
        }
        Predicate<ActivityCursor> erased = selection.test(history);
        ActivityCursor cursor =
                history.read(Region.ALL.sources(owners).between(period.step(times.getMin(), -1) + 1, times.getMax()));
        for (boolean more = cursor.next(); more; ) {
            Map<Long, Long> lost = new HashMap<>();
            Set<Long> stillChanged = new HashSet<>();
            for (int owner = cursor.src(); more && cursor.src() == owner; more = cursor.next()) {
                long time = period.ceiling(cursor.time(), scale);
                if (cursor.orderKey().rank() != stream.rank()) {
                    continue;
                }
                if (erased.test(cursor)) {
                    lost.merge(time, 1L, Long::sum);
                } else {
                    stillChanged.add(time);
                }
            }
            lost.forEach((time, count) -> losses.merge(
                    time, new Seal(time, Long.MAX_VALUE, -count, stillChanged.contains(time) ? 0 : -1), Seal::plus));
        }
        return new SealCorrection(losses);
    }

    /** The entries of a corrected period become one, in the place of the first. A period that is left empty has none. */
    StreamEntry applyTo(StreamEntry stream, Storage storage, ScratchFolder scratch) throws IOException {
        if (losses.isEmpty()) {
            return stream;
        }
        List<Seal> old = stream.seals().newestWhile(storage, seal -> true);
        Map<Long, Seal> sums = new HashMap<>(losses);
        old.forEach(seal -> sums.computeIfPresent(seal.time(), (same, sum) -> sum.plus(seal)));
        List<Seal> seals = new ArrayList<>();
        for (Seal seal : old) {
            Seal sum = sums.get(seal.time());
            if (!losses.containsKey(seal.time())) {
                seals.add(seal);
            } else if (sum != null && sum.commit() == seal.commit() && sum.activities() > 0) {
                seals.add(sums.remove(seal.time()));
            }
        }
        return stream.advanced(stream.position(), StreamCounts.NONE, Seal.CHAIN.ofNewestFirst(seals, storage, scratch));
    }
}
