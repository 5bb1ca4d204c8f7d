package dev.varve.schemas;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The snapshots that a query reads: their times in ascending order, and an optional window and labels. Immutable. */
public final class Snapshots implements Serializable {
    /** The maximum number of snapshots in one query. */
    @Internal
    public static final int MAX_COUNT = 100_000;

    private final long[] times;
    private final @Nullable Span window;
    private final Set<String> labels;

    private Snapshots(long[] times, @Nullable Span window, Set<String> labels) {
        this.times = times;
        this.window = window;
        this.labels = labels;
    }

    /** Selects the snapshots at these times. Order and duplicates do not matter. */
    public static Snapshots at(long... times) {
        requireValidCount(times.length);
        LongStream checked = Arrays.stream(times).map(TimeScale::requireInRange);
        return new Snapshots(checked.sorted().distinct().toArray(), null, Set.of());
    }

    /** Selects snapshots one step apart, starting at {@code from}. The last is at {@code to}, even within a step. */
    public static Snapshots every(Span step, long from, long to) {
        requireOrdered(from, to);
        if (step.months() == 0) {
            requireValidCount((to - from + step.millis() - 1) / step.millis() + 1);
        }
        LongStream steps =
                LongStream.range(0, MAX_COUNT).map(i -> step.step(from, i)).takeWhile(time -> time < to);
        return at(LongStream.concat(steps, LongStream.of(to)).toArray());
    }

    /**
     * Selects {@code count} evenly spaced snapshots, both ends included, or fewer if the range has fewer distinct
     * times. A single snapshot is at {@code to}.
     */
    public static Snapshots evenly(long count, long from, long to) {
        requireOrdered(from, to);
        requireValidCount(count);
        if (count == 1) {
            return at(to);
        }
        long gap = (to - from) / (count - 1);
        long rest = (to - from) % (count - 1);
        LongStream times = LongStream.range(0, count).map(i -> from + i * gap + i * rest / (count - 1));
        return at(times.toArray());
    }

    /** Returns a copy in which each snapshot keeps only what was last added within this span before its time. */
    public Snapshots withWindow(Span window) {
        return new Snapshots(times, window, labels);
    }

    /** Returns a copy that ignores edges with other labels. An empty collection selects every label. */
    public Snapshots withLabels(Collection<String> labels) {
        return new Snapshots(times, window, Set.copyOf(labels));
    }

    /** These times with some labels and a window, or with no window if it is null. */
    @Internal
    public Snapshots narrowed(Collection<String> labels, @Nullable Span window) {
        return new Snapshots(times, window, Set.copyOf(labels));
    }

    /** Returns the number of snapshots, which is at least 1. */
    public int size() {
        return times.length;
    }

    /** Returns the time of the snapshot at an index, counted from 0. */
    public long time(int index) {
        return times[index];
    }

    /** Returns the times in ascending order. */
    public LongStream times() {
        return Arrays.stream(times);
    }

    /** Returns the time of the last snapshot. */
    public long last() {
        return times[times.length - 1];
    }

    /** The index of the first snapshot at or after a time, or {@link #size} if there is none. */
    @Internal
    public int ceiling(long time) {
        int found = Arrays.binarySearch(times, time);
        return found >= 0 ? found : -found - 1;
    }

    /** Returns the window, if one was set with {@link #withWindow}. */
    public Optional<Span> window() {
        return Optional.ofNullable(window);
    }

    /** Returns the selected edge labels; an empty set means every label. */
    public Set<String> labels() {
        return labels;
    }

    /** The exclusive start of a snapshot's window. */
    @Internal
    public long windowStart(int index) {
        return window == null ? Long.MIN_VALUE : window.step(times[index], -1);
    }

    /** The snapshots whose times pass a test, or empty if none does. */
    @Internal
    public Optional<Snapshots> only(LongPredicate test) {
        long[] passing = Arrays.stream(times).filter(test).toArray();
        return passing.length == 0 ? Optional.empty() : Optional.of(new Snapshots(passing, window, labels));
    }

    /** Up to {@code maxCount} snapshots, starting at an index. */
    @Internal
    public Snapshots batch(int from, int maxCount) {
        return new Snapshots(Arrays.copyOfRange(times, from, Math.min(times.length, from + maxCount)), window, labels);
    }

    private static void requireOrdered(long from, long to) {
        if (TimeScale.requireInRange(from) > TimeScale.requireInRange(to)) {
            throw BadInputException.of("the range of times ends before it starts; check {from} and {to}.");
        }
    }

    private static void requireValidCount(long count) {
        if (count < 1) {
            throw new BadInputException("no snapshot is selected; ask for at least one snapshot.");
        }
        if (count > MAX_COUNT) {
            throw BadInputException.of(
                    "that asks for %,d snapshots, and the limit is %,d; ask for fewer, with longer steps or a shorter range ({from}, {to}).",
                    count, MAX_COUNT);
        }
    }
}
