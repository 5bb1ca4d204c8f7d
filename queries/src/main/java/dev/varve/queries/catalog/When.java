package dev.varve.queries.catalog;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.DurationValue;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.TimeValue;
import dev.varve.schemas.parameter.ValueType;
import dev.varve.state.internal.store.StoreView;
import dev.varve.state.query.TimeRange;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The snapshots or ranges of time that some arguments choose in a graph. */
public record When(Arguments arguments, StoreView graph) {
    public static final Parameter<TimeValue> AT = Parameter.time(
                    "at", "The snapshot as of T: ISO 8601, or a number in the graph's unit. By default the latest.")
            .repeatable();
    public static final Parameter<DurationValue> EVERY =
            Parameter.duration("every", "A snapshot every D (30s, 1h, 7d, 1mo, ...), and one at the end.");
    public static final Parameter<Long> COUNT =
            Parameter.of("snapshots", "N", ValueType.integer(1), "N evenly spaced snapshots, both ends included.");
    public static final Parameter<TimeValue> FROM =
            Parameter.time("from", "Where {every}, {snapshots} or a range starts.");
    public static final Parameter<TimeValue> TO = Parameter.time("to", "Where {every}, {snapshots} or a range ends.");
    public static final Parameter<DurationValue> WINDOW =
            Parameter.duration("window", "Keep only what was last added within D before each snapshot.");
    public static final Parameter<String> LABEL = Parameter.of(
                    "label", "L", ValueType.TEXT, "Keep only the edges with this label.")
            .repeatable();
    public static final List<Parameter<?>> PARAMETERS = List.of(AT, EVERY, COUNT, FROM, TO, WINDOW, LABEL);

    private static final long EARLY_1973 = 100_000_000_000L;

    public Snapshots snapshots() {
        return narrowed(times());
    }

    /** For each snapshot, the range of activities that it sees. Without chosen snapshots, just the {@link #span}. */
    List<TimeRange> ranges() {
        Snapshots ends = selectorCount() > 0 ? snapshots() : narrowed(Snapshots.at(span().to()));
        long first = selectorCount() > 0 ? TimeRange.ALL.from() : span().from();
        return IntStream.range(0, ends.size())
                .mapToObj(i -> new TimeRange(Math.max(first, ends.windowStart(i) + 1), ends.time(i), ends.labels()))
                .toList();
    }

    /** The {@link #ranges} with those that overlap joined, so that they hold each activity once. */
    public List<TimeRange> joinedRanges() {
        Deque<TimeRange> joined = new ArrayDeque<>();
        for (TimeRange range : ranges()) {
            long start = range.from();
            while (!joined.isEmpty() && joined.getLast().to() + 1 >= start) {
                start = Math.min(start, joined.removeLast().from());
            }
            joined.add(new TimeRange(start, range.to(), range.labels()));
        }
        return List.copyOf(joined);
    }

    /** From the first time of the {@link #sequence} to the last. A start after the last activity is no error. */
    TimeRange span() {
        long[] times = sequence();
        long last = times[times.length - 1];
        return new TimeRange(times[0], arguments.has(TO) ? last : Math.max(times[0], last), labels());
    }

    /** The snapshots' times. Without chosen snapshots, {@link #FROM} and {@link #TO}, in that order even if reversed. */
    long[] sequence() {
        return selectorCount() > 0
                ? times().times().toArray()
                : new long[] {startOr(graph.firstTime().orElse(0)), end()};
    }

    /** Applies the window and the labels to some snapshots. */
    public Snapshots narrowed(Snapshots snapshots) {
        return snapshots.narrowed(labels(), window());
    }

    @Nullable
    Span window() {
        return arguments.has(WINDOW) ? arguments.get(WINDOW).resolve(graph.timeScale()) : null;
    }

    Set<String> labels() {
        return Set.copyOf(arguments.all(LABEL));
    }

    private long selectorCount() {
        return Stream.of(AT, EVERY, COUNT).filter(arguments::has).count();
    }

    private long startOr(long otherwise) {
        return arguments.find(FROM).map(this::time).orElse(Math.min(end(), otherwise));
    }

    private long end() {
        return arguments.find(TO).map(this::time).orElse(graph.lastTime().orElse(0));
    }

    /** Refuses numbers that look like dates, such as 2024 or 20240301. They would be read as moments of 1970. */
    private long time(TimeValue value) {
        long time = value.resolve(graph.timeScale());
        if (graph.timeScale().isCalendar()
                && graph.firstTime().orElse(0) > EARLY_1973
                && value.given() instanceof String text
                && text.matches("(19|20)\\d\\d([01]\\d([0-3]\\d)?)?")) {
            throw new BadInputException("the time " + text + " would be "
                    + graph.timeScale().format(time) + "; write a date with dashes, as in 2024-03-01.");
        }
        return time;
    }

    private Snapshots times() {
        long first = graph.firstTime().orElse(0);
        if (selectorCount() > 1) {
            throw BadInputException.of(
                    "{at}, {every} and {snapshots} each choose the snapshots; give only one of them.");
        } else if (arguments.has(EVERY)) {
            Span step = arguments.get(EVERY).resolve(graph.timeScale());
            return Snapshots.every(step, startOr(step.ceiling(first, graph.timeScale())), end());
        } else if (arguments.has(COUNT)) {
            return Snapshots.evenly(arguments.get(COUNT), startOr(first), end());
        } else if (arguments.has(FROM) || arguments.has(TO)) {
            throw BadInputException.of("{from} and {to} go with {every} or {snapshots}; for one time, use {at}.");
        }
        return arguments.has(AT)
                ? Snapshots.at(arguments.all(AT).stream().mapToLong(this::time).toArray())
                : Snapshots.at(end());
    }
}
