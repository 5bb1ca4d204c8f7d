package dev.varve.state.internal.replay;

import dev.varve.schemas.Snapshots;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Maps times to the indexes of snapshots. */
final class SnapshotIndex {
    private final Snapshots snapshots;
    private final SortedTimes times;

    /** For each snapshot, the earliest window start from it on; null without windows. */
    private final @Nullable SortedTimes starts;

    /** The snapshots whose window starts after that of a later one, as it can with calendar months. */
    private final int[] irregular;

    /** Receives the snapshots in {@code [first, stop)}. */
    interface RangeSink {
        void accept(int first, int stop);
    }

    SnapshotIndex(Snapshots snapshots) {
        this.snapshots = snapshots;
        long[] own = new long[Objects.checkIndex(snapshots.size(), Spans.MAX_SNAPSHOTS + 1)];
        long[] earliest = new long[own.length];
        IntArrayList late = new IntArrayList();
        for (int i = 0; i < own.length; i++) {
            own[i] = snapshots.time(i);
            earliest[i] = snapshots.earliestWindowStart(i);
            if (snapshots.windowStart(i) > earliest[i]) {
                late.add(i);
            }
        }
        times = new SortedTimes(own);
        starts = snapshots.isWindowed() ? new SortedTimes(earliest) : null;
        irregular = late.toIntArray();
    }

    /** The first snapshot that sees an activity at this time, or their number if there is none. */
    int from(long time) {
        return times.countBefore(time);
    }

    /** The first snapshot from which on no window holds an addition at this time. */
    int expiry(long time) {
        return starts == null ? snapshots.size() : starts.countBefore(time);
    }

    /** Whether every window before the {@link #expiry} has opened by an addition's time. */
    boolean isRegular() {
        return irregular.length == 0;
    }

    /** Visits the ranges of those snapshots in {@code [first, stop)} whose window has opened before a time. */
    void forEachOpen(int first, int stop, long time, RangeSink sink) {
        int from = first;
        int to = Math.min(stop, expiry(time));
        int found = isRegular() ? 0 : Arrays.binarySearch(irregular, first);
        for (int i = found >= 0 ? found : -found - 1; i < irregular.length && irregular[i] < to; i++) {
            if (snapshots.windowStart(irregular[i]) >= time) {
                if (from < irregular[i]) {
                    sink.accept(from, irregular[i]);
                }
                from = irregular[i] + 1;
            }
        }
        if (from < to) {
            sink.accept(from, to);
        }
    }
}
