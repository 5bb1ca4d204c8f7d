package dev.varve.server.continuous;

import dev.varve.queryjob.question.Given;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.state.GraphView;
import dev.varve.state.SealedSnapshot;
import java.util.List;
import java.util.OptionalLong;

/** The snapshots that a continuous query is to answer for, as they become due. */
final class Schedule {
    private final Given given;
    private long seenCommit;
    private OptionalLong firstBoundary = OptionalLong.empty();
    private long nextBoundary;

    Schedule(Given given) {
        this.given = given;
    }

    /** @throws BadInputException if the parameters do not suit the graph */
    static void check(Given given, GraphView graph) {
        new Schedule(given).newlyDue(graph);
    }

    /** Those that are due at a commit and were not at the last one it was given; perhaps some others again. */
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

    /** Up to the last seal, or where nothing seals, the last activity. Late data may move the first one back. */
    private List<Long> boundaries(GraphView graph, long from) {
        Span period = Span.parse(given.required("every"), graph.timeScale());
        if (graph.firstTime().isEmpty()) {
            return List.of();
        }
        long first = period.ceiling(Math.max(from, graph.firstTime().getAsLong()), graph.timeScale());
        long start = firstBoundary.equals(OptionalLong.of(first)) ? nextBoundary : first;
        long end = graph.manifest().streams().stream()
                .mapToLong(stream -> stream.position().sealed())
                .max()
                .orElse(graph.lastTime().orElseThrow());
        if (start > end) {
            return List.of();
        }
        Snapshots due = Snapshots.every(period, start, period.floor(end, graph.timeScale()));
        firstBoundary = OptionalLong.of(first);
        nextBoundary = period.step(due.last(), 1);
        return due.times().boxed().toList();
    }
}
