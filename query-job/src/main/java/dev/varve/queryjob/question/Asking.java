package dev.varve.queryjob.question;

import dev.varve.algorithms.Analysis;
import dev.varve.algorithms.ResultSink;
import dev.varve.formats.write.RowWriter;
import dev.varve.formats.write.TimeCell;
import dev.varve.schemas.Snapshots;
import dev.varve.state.GraphView;
import dev.varve.state.SnapshotEdge;
import dev.varve.state.query.GraphQueries;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * What a question is answered with.
 *
 * @param engine runs an algorithm
 * @param notices hears what a person should know of the answer
 */
public record Asking(
        GraphView graph,
        Given given,
        RowWriter rows,
        BiConsumer<Analysis, ResultSink> engine,
        Consumer<String> notices) {
    /** For a question that is no algorithm. */
    public static Asking withoutEngine(GraphView graph, Given given, RowWriter rows) {
        return new Asking(
                graph,
                given,
                rows,
                (analysis, sink) -> {
                    throw new IllegalStateException(given.question() + " needs an engine");
                },
                notice -> {});
    }

    GraphQueries queries() {
        return GraphQueries.of(graph);
    }

    Snapshots snapshots() {
        return given.when().snapshots(graph);
    }

    Object time(long time) {
        return TimeCell.of(graph.timeScale(), time);
    }

    Consumer<SnapshotEdge> edgeRows() {
        return edge -> rows.write(time(edge.time()), edge.src(), edge.dst(), edge.label(), edge.weight());
    }
}
