package dev.varve.server.continuous;

import dev.varve.queryjob.question.Given;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.state.GraphView;
import dev.varve.state.SealedSnapshot;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** The snapshots that a continuous query is to answer for, as they become due. */
final class Schedule {
    private final Given given;
    private long seenCommit;
    private final OptionalLong firstAnswered;
    private OptionalLong firstBoundary = OptionalLong.empty();
    private long nextBoundary;

    Schedule(Given given, OptionalLong firstAnswered) {
        this.given = given;
        this.firstAnswered = firstAnswered;
    }

    /** @throws BadInputException if the parameters do not suit the graph */
    static void check(Given given, GraphView graph) {
        if (new Schedule(given, OptionalLong.empty()).newlyDue(graph).size() >= Snapshots.MOST && given.has("every")) {
            throw new BadInputException("that leaves " + Snapshots.MOST
                    + " or more snapshots to catch up on; give a longer --every, or a later --from.");
        }
    }

    /** Some of those that are due and that it has not given yet, and perhaps others again. None once it has given all. */
    List<Long> newlyDue(GraphView graph) {
        long from = given.has("from") ? graph.timeScale().parse(given.required("from")) : Long.MIN_VALUE;
        List<Long> due = given.has("every")
                ? boundaries(graph, from)
                : graph.sealedAfter(seenCommit).stream()
                        .map(SealedSnapshot::time)
                        .filter(time -> time >= from)
                        .toList();
        seenCommit = graph.commit();
        return due;
    }

    /**
     * Up to the last seal, or where nothing seals, the last activity, but not past the clock, which a mistyped year
     * would pass by centuries. Late data may move the first one back.
     */
    private List<Long> boundaries(GraphView graph, long from) {
        Span period = Span.parse(given.required("every"), graph.timeScale());
        if (graph.firstTime().isEmpty()) {
            return List.of();
        }
        long first = period.ceiling(Math.max(from, graph.firstTime().getAsLong()), graph.timeScale());
        OptionalLong known = firstBoundary.isPresent() ? firstBoundary : firstAnswered;
        if (known.isPresent() && period.number(known.getAsLong()) - period.number(first) > Snapshots.MOST) {
            // One activity with a stray date must not bury the query under empty snapshots.
            first = known.getAsLong();
        }
        long start = firstBoundary.equals(OptionalLong.of(first)) ? nextBoundary : first;
        long end = graph.manifest().streams().stream()
                .mapToLong(stream -> stream.position().sealed())
                .max()
                .orElse(Math.min(
                        graph.lastTime().orElseThrow(),
                        graph.timeScale().isCalendar() ? System.currentTimeMillis() : Long.MAX_VALUE));
        List<Long> due = Stream.iterate(start, time -> time <= end, time -> period.step(time, 1))
                .limit(Snapshots.MOST)
                .toList();
        firstBoundary = OptionalLong.of(first);
        nextBoundary = period.step(start, due.size());
        return due;
    }
}
