package dev.varve.queries.continuous;

import dev.varve.queries.catalog.ViewParameters;
import dev.varve.queries.catalog.When;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Periods;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.TimeValue;
import dev.varve.state.SealedSnapshot;
import dev.varve.state.internal.store.StoreView;
import java.util.List;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;

/** Yields the snapshot times of a continuous query as they become due. */
final class SnapshotSchedule {
    private final Arguments arguments;
    private long seenCommit;
    private final Optional<Long> firstAnswered;
    private Optional<Long> firstBoundary = Optional.empty();
    private long nextBoundary;

    SnapshotSchedule(Arguments arguments, Optional<Long> firstAnswered) {
        this.arguments = arguments;
        this.firstAnswered = firstAnswered;
    }

    /** @throws BadInputException if the parameters do not suit the graph */
    static void check(Arguments arguments, StoreView graph) {
        if (new SnapshotSchedule(arguments, Optional.empty()).newlyDue(graph).size() >= Snapshots.MAX_COUNT
                && isPeriodic(arguments)) {
            throw BadInputException.of(
                    "that leaves %d or more snapshots to catch up on; give a longer {%s}, or a later {from}.",
                    Snapshots.MAX_COUNT, arguments.has(ContinuousQuery.PER) ? "per" : "every");
        }
    }

    /** The next due times, perhaps with some that were returned before. Empty once all have been returned. */
    List<Long> newlyDue(StoreView graph) {
        Optional<TimeValue> start = arguments.find(ContinuousQuery.FROM);
        long from = start.map(time -> time.resolve(graph.timeScale(), ViewParameters.zone(arguments)))
                .orElse(Long.MIN_VALUE);
        if (isPeriodic(arguments)) {
            return boundaries(graph, from);
        }
        Stream<Long> sealed = graph.sealedAfter(seenCommit).stream().map(SealedSnapshot::time);
        seenCommit = graph.commit();
        return sealed.filter(time -> time >= from).toList();
    }

    /**
     * The multiples of the period up to the last seal. Without seals they end at the last activity or now, whichever is
     * earlier, since a mistyped year could add centuries. Late data may move the first one back. A snapshot of a whole period is due
     * at its last moment, just before the multiple.
     */
    private List<Long> boundaries(StoreView graph, long from) {
        long lead = arguments.has(ContinuousQuery.PER) ? 1 : 0;
        Periods periods = new When(arguments, graph)
                .periods(lead == 0 ? ContinuousQuery.EVERY : ContinuousQuery.PER)
                .orElseThrow();
        LongUnaryOperator next = time -> periods.next(time + lead) - lead;
        Span period = periods.length();
        if (graph.firstTime().isEmpty()) {
            return List.of();
        }
        long first = next.applyAsLong(Math.max(from, graph.firstTime().getAsLong()) - 1);
        long known = firstBoundary.or(() -> firstAnswered).orElse(first);
        if (period.number(known) - period.number(first) > Snapshots.MAX_COUNT) {
            // One activity with a stray date must not bury the query under empty snapshots.
            first = known;
        }
        long start = firstBoundary.equals(Optional.of(first)) ? nextBoundary : first;
        long now = graph.timeScale().isCalendar() ? System.currentTimeMillis() : Long.MAX_VALUE;
        long end = graph.manifest().streams().stream()
                .mapToLong(stream -> stream.position().sealed())
                .max()
                .orElse(Math.min(graph.lastTime().orElseThrow(), now));
        List<Long> due = Stream.iterate(start, time -> time <= end, next::applyAsLong)
                .limit(Snapshots.MAX_COUNT)
                .toList();
        firstBoundary = Optional.of(first);
        nextBoundary = due.isEmpty() ? start : next.applyAsLong(due.get(due.size() - 1));
        return due;
    }

    private static boolean isPeriodic(Arguments arguments) {
        return arguments.has(ContinuousQuery.EVERY) || arguments.has(ContinuousQuery.PER);
    }
}
