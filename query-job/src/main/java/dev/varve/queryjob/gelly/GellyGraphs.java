package dev.varve.queryjob.gelly;

import dev.varve.queryjob.StoreGraph;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Snapshots;
import dev.varve.state.GraphView;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.store.StoreView;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.graph.Graph;
import org.apache.flink.types.NullValue;
import org.apache.flink.types.StringValue;

/**
 * Loads snapshots as Gelly graphs, in parallel. The keys are the ids, in the type that all of Gelly's library
 * algorithms accept. There is one edge for each ordered pair of vertices, and two for an edge of an undirected graph.
 * The tasks read the view's commit from its folder.
 */
@SuppressWarnings("deprecation") // Gelly is built on the DataSet API.
public final class GellyGraphs {
    private static final int PIECES_BY_DEFAULT = 16;

    private GellyGraphs() {}

    /**
     * An edge's value is its weight, or the least of them if the pair has several labels.
     *
     * @param snapshot exactly one snapshot
     */
    public static Graph<StringValue, NullValue, Double> snapshot(
            ExecutionEnvironment flink, GraphView graph, Snapshots snapshot) {
        return source(flink, graph, snapshot, 1).snapshot(flink);
    }

    /**
     * The union of up to 64 snapshots. Bit {@code i} of a vertex's or an edge's value is set if snapshot {@code i} has
     * it.
     */
    public static Graph<StringValue, Long, Long> batch(
            ExecutionEnvironment flink, GraphView graph, Snapshots snapshots) {
        return source(flink, graph, snapshots, Lanes.MAX_LANES).batch(flink);
    }

    private static StoreGraph<StringValue> source(
            ExecutionEnvironment flink, GraphView graph, Snapshots snapshots, int max) {
        if (snapshots.size() > max) {
            throw new BadInputException(
                    "this graph holds at most " + max + " of the " + snapshots.size() + " snapshots; ask for fewer.");
        }
        int pieces = flink.getParallelism() > 0 ? flink.getParallelism() : PIECES_BY_DEFAULT;
        return new StoreGraph<>((StoreView) graph, snapshots, pieces, StringValue.class, GellyGraphs::id);
    }

    private static StringValue id(NumberedGraph graph, int vertex) {
        return new StringValue(graph.id(vertex));
    }
}
