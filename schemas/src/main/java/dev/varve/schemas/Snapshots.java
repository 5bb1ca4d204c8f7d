package dev.varve.schemas;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The snapshots that a question is about: their times in rising order, and what narrows them. Immutable. */
public final class Snapshots implements Serializable {
    /** The most snapshots that one question may ask for. */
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

    /** The snapshots as of these times. Order and repeats do not matter. */
    public static Snapshots at(long... times) {
        requireFew(times.length);
        LongStream checked = Arrays.stream(times).map(TimeScale::requireInRange);
        return new Snapshots(checked.sorted().distinct().toArray(), null, Set.of());
    }

    /** Steps from {@code from}, and {@code to} as well, so that no partial period is lost. */
    public static Snapshots every(Span step, long from, long to) {
        requireOrdered(from, to);
        if (step.months() == 0) {
            requireFew((to - from + step.millis() - 1) / step.millis() + 1);
        }
        LongStream steps =
                LongStream.range(0, MAX_COUNT).map(i -> step.step(from, i)).takeWhile(time -> time < to);
        return at(LongStream.concat(steps, LongStream.of(to)).toArray());
    }

    /** Evenly spaced, both ends included; fewer if the range does not hold so many times. One alone is at the end. */
    public static Snapshots evenly(long count, long from, long to) {
        requireOrdered(from, to);
        requireFew(count);
        if (count == 1) {
            return at(to);
        }
        long gap = (to - from) / (count - 1);
        long rest = (to - from) % (count - 1);
        LongStream times = LongStream.range(0, count).map(i -> from + i * gap + i * rest / (count - 1));
        return at(times.toArray());
    }

    /** Keeps in each snapshot only what was last added within this span before it. */
    public Snapshots withWindow(Span window) {
        return new Snapshots(times, window, labels);
    }

    /** Ignores the activities of edges with other labels. No labels at all means every label. */
    public Snapshots withLabels(Collection<String> labels) {
        return new Snapshots(times, window, Set.copyOf(labels));
    }

    public int size() {
        return times.length;
    }

    public long time(int index) {
        return times[index];
    }

    /** In rising order. */
    public LongStream times() {
        return Arrays.stream(times);
    }

    /** The latest time. */
    public long last() {
        return times[times.length - 1];
    }

    /** The index of the first snapshot at or after a time; the size if there is none. */
    @Internal
    public int ceiling(long time) {
        int found = Arrays.binarySearch(times, time);
        return found >= 0 ? found : -found - 1;
    }

    public Optional<Span> window() {
        return Optional.ofNullable(window);
    }

    public Set<String> labels() {
        return labels;
    }

    /** The time just before a snapshot's window: only what was added later is in it. */
    @Internal
    public long windowStart(int index) {
        return window == null ? Long.MIN_VALUE : window.step(times[index], -1);
    }

    /** Those of these snapshots whose times pass a test, if any do. */
    @Internal
    public Optional<Snapshots> only(LongPredicate test) {
        long[] passing = Arrays.stream(times).filter(test).toArray();
        return passing.length == 0 ? Optional.empty() : Optional.of(new Snapshots(passing, window, labels));
    }

    /** Up to {@code most} of these snapshots, from an index on. */
    @Internal
    public Snapshots batch(int from, int most) {
        return new Snapshots(Arrays.copyOfRange(times, from, Math.min(times.length, from + most)), window, labels);
    }

    private static void requireOrdered(long from, long to) {
        if (TimeScale.requireInRange(from) > TimeScale.requireInRange(to)) {
            throw BadInputException.of("the range of times ends before it starts; check {from} and {to}.");
        }
    }

    private static void requireFew(long count) {
        if (count < 1) {
            throw new BadInputException("ask for at least one snapshot.");
        }
        if (count > MAX_COUNT) {
            throw BadInputException.of(
                    "that asks for %,d snapshots, and the limit is %,d; ask for fewer, with longer steps or a shorter range ({from}, {to}).",
                    count, MAX_COUNT);
        }
    }
}
