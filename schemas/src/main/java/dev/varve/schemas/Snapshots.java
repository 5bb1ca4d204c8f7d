package dev.varve.schemas;

import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The snapshots that a query reads: their times in ascending order, and how each is narrowed. Immutable.
 *
 * <p>The steps apply in this order, however the calls are chained: {@link #withLabels} and {@link #where}, {@link
 * #withWindow}, {@link #weightBy}, {@link #whereEdge}, {@link #whereVertex}. Expressions are Cypher's, with bare names, as in
 * {@code amount > 100 AND via IN ['card']}. A query throws {@link BadInputException} if one has a mistake.
 */
public final class Snapshots implements Serializable {
    /** The maximum number of snapshots in one query. */
    @Internal
    public static final int MAX_COUNT = 100_000;

    private final long[] times;
    private final @Nullable Periods window;

    /** If set, a snapshot holds only the period that its time lies in. */
    private final @Nullable Periods periods;

    private final View view;

    /** The exclusive start of each snapshot's window; null if there are no windows. */
    private final long @Nullable [] starts;

    /** For each snapshot, the earliest start from it on. With months or local days, the starts may be out of order. */
    private final long @Nullable [] earliestStarts;

    private Snapshots(long[] times, @Nullable Periods window, @Nullable Periods periods, View view) {
        this.times = times;
        this.window = window;
        this.periods = periods;
        this.view = view;
        starts = window == null && periods == null
                ? null
                : Arrays.stream(times).map(this::startOfWindowAt).toArray();
        earliestStarts = starts == null ? null : starts.clone();
        for (int i = times.length - 2; earliestStarts != null && i >= 0; i--) {
            earliestStarts[i] = Math.min(earliestStarts[i], earliestStarts[i + 1]);
        }
    }

    /** Selects the snapshots at these times. Order and duplicates do not matter. */
    public static Snapshots at(long... times) {
        requireValidCount(times.length);
        LongStream checked = Arrays.stream(times).map(TimeScale::requireInRange);
        return new Snapshots(checked.sorted().distinct().toArray(), null, null, View.ALL);
    }

    /** Selects snapshots one step apart, starting at {@code from}. The last is at {@code to}, even within a step. */
    public static Snapshots every(Span step, long from, long to) {
        return every(new Periods(step, TimeScale.DATES, ZoneOffset.UTC), from, to);
    }

    /** As {@link #every(Span, long, long)}, on a local calendar. */
    @Internal
    public static Snapshots every(Periods steps, long from, long to) {
        requireFew(steps, from, to);
        return endingAt(to, LongStream.range(0, MAX_COUNT).map(i -> steps.step(from, i)));
    }

    /** Selects a snapshot at each boundary from {@code from} on, and one at {@code to}. */
    @Internal
    public static Snapshots atBoundaries(Periods periods, long from, long to) {
        long first = periods.next(from - 1);
        requireFew(periods, Math.min(first, to), to);
        return endingAt(to, LongStream.iterate(first, periods::next));
    }

    /** Selects the last moment of each period, from the one that holds {@code from} to the one that holds {@code to}. */
    @Internal
    public static Snapshots atEnds(Periods periods, long from, long to) {
        requireFew(periods, from, to);
        return endingAt(
                periods.next(to) - 1,
                LongStream.iterate(periods.next(from), periods::next).map(next -> next - 1));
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
        return new Snapshots(times, inUtc(window), periods, view);
    }

    /** Returns a copy that ignores edges with other labels. An empty collection selects every label. */
    public Snapshots withLabels(Collection<String> labels) {
        return withView(view.withLabels(labels));
    }

    /**
     * Returns a copy in which the additions of edges that fail a test never happened. The expression sees {@code src},
     * {@code dst}, {@code label}, {@code weight}, {@code time} and the addition's own properties.
     */
    public Snapshots where(String expression) {
        return withView(new View(
                view.labels(), expression, view.weightBy(), view.whereEdge(), view.whereVertex(), view.zone()));
    }

    /**
     * Returns a copy in which an edge's weight is computed from its additions within the window.
     *
     * @param how {@code count}, {@code sum}, {@code min}, {@code max}, {@code mean} or {@code last}; with a property in
     *     place of the weight, as in {@code sum:amount}
     */
    public Snapshots weightBy(String how) {
        return withView(new View(view.labels(), view.where(), how, view.whereEdge(), view.whereVertex(), view.zone()));
    }

    /**
     * Returns a copy without the edges whose state fails a test. The expression sees {@code src}, {@code dst}, {@code
     * label}, {@code weight} and the edge's properties.
     */
    public Snapshots whereEdge(String expression) {
        return withView(
                new View(view.labels(), view.where(), view.weightBy(), expression, view.whereVertex(), view.zone()));
    }

    /**
     * Returns a copy without the vertices whose state fails a test, and without their edges. The expression sees {@code
     * id}, {@code labels} and the vertex's properties.
     */
    public Snapshots whereVertex(String expression) {
        return withView(
                new View(view.labels(), view.where(), view.weightBy(), view.whereEdge(), expression, view.zone()));
    }

    @Internal
    public Snapshots withView(View other) {
        return new Snapshots(times, window, periods, other);
    }

    /** These times with some labels and a window, or with no window if it is null. */
    @Internal
    public Snapshots narrowed(Collection<String> labels, @Nullable Span window) {
        return narrowed(view.withLabels(labels), window == null ? null : inUtc(window), null);
    }

    /** These times, each limited to a window and to the period that it lies in. Either may be null. */
    @Internal
    public Snapshots narrowed(View view, @Nullable Periods window, @Nullable Periods periods) {
        return new Snapshots(times, window, periods, view);
    }

    /** Other times, narrowed in the same way. */
    @Internal
    public Snapshots movedTo(long... others) {
        return at(others).narrowed(view, window, periods);
    }

    @Internal
    public View view() {
        return view;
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
        return Optional.ofNullable(window).map(Periods::length);
    }

    /** Returns the selected edge labels; an empty set means every label. */
    public Set<String> labels() {
        return view.labels();
    }

    @Internal
    public Optional<Periods> periods() {
        return Optional.ofNullable(periods);
    }

    /** Whether each snapshot is limited to a window or a period. */
    @Internal
    public boolean isWindowed() {
        return starts != null;
    }

    /** The exclusive start of a snapshot's window or period. */
    @Internal
    public long windowStart(int index) {
        return starts == null ? Long.MIN_VALUE : starts[index];
    }

    /** The earliest {@link #windowStart} of this snapshot and all later ones. */
    @Internal
    public long earliestWindowStart(int index) {
        return earliestStarts == null ? Long.MIN_VALUE : earliestStarts[index];
    }

    /** The snapshots whose times pass a test, or empty if none does. */
    @Internal
    public Optional<Snapshots> only(LongPredicate test) {
        long[] passing = Arrays.stream(times).filter(test).toArray();
        return passing.length == 0 ? Optional.empty() : Optional.of(new Snapshots(passing, window, periods, view));
    }

    /** Up to {@code maxCount} snapshots, starting at an index. */
    @Internal
    public Snapshots batch(int from, int maxCount) {
        return new Snapshots(
                Arrays.copyOfRange(times, from, Math.min(times.length, from + maxCount)), window, periods, view);
    }

    /** The {@link #windowStart} that a snapshot at any time would have. */
    @Internal
    public long startOfWindowAt(long time) {
        long start = window == null ? Long.MIN_VALUE : window.step(time, -1);
        return periods == null ? start : Math.max(start, periods.floor(time) - 1);
    }

    private static Periods inUtc(Span window) {
        return new Periods(window, TimeScale.DATES, ZoneOffset.UTC);
    }

    private static Snapshots endingAt(long last, LongStream rising) {
        LongStream earlier = rising.limit(MAX_COUNT).takeWhile(time -> time < last);
        return at(LongStream.concat(earlier, LongStream.of(last)).toArray());
    }

    /** Counts fixed steps in advance, so that the error can say how many there are. */
    private static void requireFew(Periods steps, long from, long to) {
        requireOrdered(from, to);
        long millis = steps.length().millis();
        if (millis > 0) {
            requireValidCount((to - from + millis - 1) / millis + 1);
        }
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
