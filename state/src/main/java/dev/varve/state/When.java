package dev.varve.state;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Internal;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.query.TimeRange;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The choice of snapshots as users write it: the flags of a command, or the options of a table.
 *
 * @param count of evenly spaced snapshots
 */
@Internal
public record When(
        List<String> at,
        @Nullable String every,
        @Nullable Long count,
        @Nullable String from,
        @Nullable String to,
        @Nullable String window,
        List<String> labels) {
    private static final long EARLY_1973 = 100_000_000_000L;

    public boolean isGiven() {
        return choosesSnapshots()
                || !labels.isEmpty()
                || Stream.of(from, to, window).anyMatch(Objects::nonNull);
    }

    public Snapshots snapshots(GraphView graph) {
        return narrowed(times(graph), graph);
    }

    /**
     * For each snapshot, the activities that it sees; without any chosen, those from {@code --from} to {@code --to}.
     */
    public List<TimeRange> ranges(GraphView graph) {
        Snapshots ends = choosesSnapshots()
                ? snapshots(graph)
                : narrowed(Snapshots.at(span(graph).to()), graph);
        long first = choosesSnapshots() ? TimeRange.ALL.from() : span(graph).from();
        return IntStream.range(0, ends.size())
                .mapToObj(i -> new TimeRange(Math.max(first, ends.windowStart(i) + 1), ends.time(i), ends.labels()))
                .toList();
    }

    /** The {@link #ranges} with those that overlap joined, so that they hold each activity once. */
    public List<TimeRange> joinedRanges(GraphView graph) {
        Deque<TimeRange> joined = new ArrayDeque<>();
        for (TimeRange range : ranges(graph)) {
            long start = range.from();
            while (!joined.isEmpty() && joined.getLast().to() + 1 >= start) {
                start = Math.min(start, joined.removeLast().from());
            }
            joined.add(new TimeRange(start, range.to(), range.labels()));
        }
        return List.copyOf(joined);
    }

    /**
     * From the first snapshot to the last. A {@code --from} after the last activity gives an empty answer, and no
     * error.
     */
    public TimeRange span(GraphView graph) {
        long[] times = sequence(graph);
        return new TimeRange(
                times[0],
                to == null ? Math.max(times[0], times[times.length - 1]) : times[times.length - 1],
                Set.copyOf(labels));
    }

    /** The snapshots' times; without any chosen, {@code --from} and {@code --to}, whichever is the earlier. */
    public long[] sequence(GraphView graph) {
        if (choosesSnapshots()) {
            return times(graph).times().toArray();
        }
        long end = end(graph);
        return new long[] {from == null ? Math.min(end, graph.firstTime().orElse(0)) : time(from, graph), end};
    }

    /** Some snapshots with the window and the labels. */
    public Snapshots narrowed(Snapshots snapshots, GraphView graph) {
        Span span = window(graph);
        return span == null
                ? snapshots.withLabels(labels)
                : snapshots.withLabels(labels).withWindow(span);
    }

    public @Nullable Span window(GraphView graph) {
        return window == null ? null : Span.parse(window, graph.timeScale());
    }

    private boolean choosesSnapshots() {
        return !at.isEmpty() || every != null || count != null;
    }

    private long end(GraphView graph) {
        return to == null ? graph.lastTime().orElse(0) : time(to, graph);
    }

    /** 2024 and 20240301 are numbers, and so moments of 1970, which nobody means of a later graph. */
    private static long time(String text, GraphView graph) {
        long time = graph.timeScale().parse(text);
        if (graph.timeScale().isCalendar()
                && graph.firstTime().orElse(0) > EARLY_1973
                && text.matches("(19|20)\\d\\d([01]\\d([0-3]\\d)?)?")) {
            throw new BadInputException("the time " + text + " would be "
                    + graph.timeScale().format(time) + "; write a date with dashes, as in 2024-03-01.");
        }
        return time;
    }

    private Snapshots times(GraphView graph) {
        TimeScale scale = graph.timeScale();
        if ((at.isEmpty() ? 0 : 1) + (every == null ? 0 : 1) + (count == null ? 0 : 1) > 1) {
            throw new BadInputException(
                    "--at, --every and --snapshots each choose the snapshots; give only one of them.");
        }
        long first = graph.firstTime().orElse(0);
        long end = end(graph);
        if (every != null) {
            Span step = Span.parse(every, scale);
            return Snapshots.every(
                    step, from == null ? Math.min(end, step.ceiling(first, scale)) : time(from, graph), end);
        } else if (count != null) {
            return Snapshots.evenly(count, from == null ? Math.min(end, first) : time(from, graph), end);
        } else if (from != null || to != null) {
            throw new BadInputException("--from and --to go with --every or --snapshots; for one time, use --at.");
        }
        return at.isEmpty()
                ? Snapshots.at(end)
                : Snapshots.at(at.stream().mapToLong(text -> time(text, graph)).toArray());
    }
}
