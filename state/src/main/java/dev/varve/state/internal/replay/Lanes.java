package dev.varve.state.internal.replay;

import dev.varve.schemas.Snapshots;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Maps times to the lanes of a batch. Snapshot {@code i} is lane {@code i}, which is bit {@code i} of a mask. */
public final class Lanes {
    /** The maximum number of snapshots in a batch. */
    public static final int MAX_LANES = Long.SIZE;

    private final long all;
    private final SortedTimes times;
    /** In rising order, which with calendar months need not be the order of the lanes. */
    private final SortedTimes windowStarts;
    /** Element {@code i} is the mask of the lanes with the {@code i} earliest window starts. */
    private final long[] opened = new long[MAX_LANES + 1];

    private final long[] later = new long[MAX_LANES + 1];
    private final boolean windowed;

    Lanes(Snapshots batch) {
        all = all(Objects.checkIndex(batch.size(), MAX_LANES + 1));
        windowed = batch.isWindowed();
        times = new SortedTimes(
                IntStream.range(0, batch.size()).mapToLong(batch::time).toArray());
        int[] byStart = IntStream.range(0, batch.size()).toArray();
        IntArrays.quickSort(byStart, (a, b) -> Long.compare(batch.windowStart(a), batch.windowStart(b)));
        windowStarts = new SortedTimes(
                Arrays.stream(byStart).mapToLong(batch::windowStart).toArray());
        for (int i = 0; i < batch.size(); i++) {
            later[i] = all & (-1L << i);

            opened[i + 1] = opened[i] | 1L << byStart[i];
        }
    }

    /** The mask of the first {@code count} lanes. */
    public static long all(int count) {
        return count == 0 ? 0 : -1L >>> (MAX_LANES - count);
    }

    /** The mask of lanes {@code [from, to)}. */
    public static long range(int from, int to) {
        return all(to) & ~all(from);
    }

    /** The mask of those of the first {@code count} lanes that pass a test. */
    public static long matching(int count, IntPredicate test) {
        return IntStream.range(0, count)
                .filter(test)
                .mapToLong(lane -> 1L << lane)
                .sum();
    }

    boolean windowed() {
        return windowed;
    }

    /** The lanes that see an activity at this time. */
    long from(long time) {
        return later[times.countBefore(time)];
    }

    /** The lanes whose window has opened by this time. */
    long openAt(long time) {
        return windowed ? opened[windowStarts.countBefore(time)] : all;
    }
}
