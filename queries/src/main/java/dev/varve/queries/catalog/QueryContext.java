package dev.varve.queries.catalog;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.ResultSink;
import dev.varve.schemas.Message;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.state.SnapshotEdge;
import dev.varve.state.internal.store.StoreView;
import dev.varve.state.query.GraphQueries;
import dev.varve.state.query.VertexState;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a query runs with.
 *
 * @param engine runs an algorithm
 * @param notices receives warnings; if null, a snapshot that has not converged is an error
 */
public record QueryContext(
        StoreView graph,
        Arguments arguments,
        RowConsumer rows,
        BiConsumer<AlgorithmRequest, ResultSink> engine,
        @Nullable Consumer<Message> notices) {
    <T> T get(Parameter<T> parameter) {
        return arguments.get(parameter);
    }

    GraphQueries queries() {
        return GraphQueries.of(graph);
    }

    /** The queries about ranges and pairs of times, narrowed as the arguments say. They ignore labels and windows. */
    GraphQueries narrowed() {
        return queries().narrowedLike(when().narrowed(Snapshots.at(0)));
    }

    When when() {
        return new When(arguments, graph);
    }

    Snapshots snapshots() {
        return when().snapshots();
    }

    void row(@Nullable Object... cells) {
        rows.accept(cells);
    }

    void edgeRow(SnapshotEdge edge) {
        row(edge.time(), edge.src(), edge.dst(), edge.label(), edge.weight());
    }

    void vertexRow(VertexState vertex) {
        row(vertex.time(), vertex.id(), vertex.properties(), vertex.labels());
    }

    static @Nullable Long cell(OptionalLong time) {
        return time.isPresent() ? time.getAsLong() : null;
    }
}
