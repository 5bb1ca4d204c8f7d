package dev.varve.queryjob;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.BatchScan;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.typeutils.TupleTypeInfo;
import org.apache.flink.graph.Edge;
import org.apache.flink.graph.Graph;
import org.apache.flink.graph.Vertex;
import org.apache.flink.types.NullValue;

/** Some snapshots as a Gelly graph. Each task reads its own range of sources from the store. */
@SuppressWarnings("deprecation") // Gelly is built on the DataSet API.
public final class StoreGraph<K> implements Serializable {
    private final String store;
    private final long commit;
    private final Snapshots snapshots;
    private final int[] bounds;
    private final TypeInformation<K> keyType;
    private final Keys<K> keys;

    /** Makes a vertex's key. */
    public interface Keys<K> extends Serializable {
        K of(NumberedGraph graph, int vertex);
    }

    private interface Values<V> extends Serializable {
        V of(long lanes, double minWeight);
    }

    public StoreGraph(StoreView graph, Snapshots snapshots, int pieces, Class<K> keyClass, Keys<K> keys) {
        this.snapshots = snapshots;
        this.keys = keys;
        keyType = TypeInformation.of(keyClass);
        store = graph.location();
        commit = graph.commit();
        bounds = graph.numbered().segments().split(0, graph.numbered().vertexCount(), pieces, false);
        // Refuses a mistake in the view here, and not in a task.
        graph.numbered().history(snapshots);
    }

    /** For one snapshot. An arc's value is the least weight among its labels. */
    public Graph<K, NullValue, Double> snapshot(ExecutionEnvironment flink) {
        var vertices = vertices(flink, (lanes, weight) -> NullValue.getInstance(), TypeInformation.of(NullValue.class));
        return Graph.fromDataSet(vertices, arcs(flink, (lanes, weight) -> weight, Types.DOUBLE), flink);
    }

    /** The value of a vertex or an arc is the mask of the lanes in which it exists. */
    public Graph<K, Long, Long> batch(ExecutionEnvironment flink) {
        Values<Long> mask = (lanes, weight) -> lanes;
        return Graph.fromDataSet(vertices(flink, mask, Types.LONG), arcs(flink, mask, Types.LONG), flink);
    }

    @SuppressWarnings("unchecked") // A class literal has no type arguments.
    private <V> DataSet<Vertex<K, V>> vertices(
            ExecutionEnvironment flink, Values<V> values, TypeInformation<V> valueType) {
        return pieces(flink)
                .<Tuple2<Integer, Long>>flatMap((piece, out) -> {
                    BatchScan scan = open().scan(snapshots);
                    scan.scan(region(piece), (src, dst, label, lanes, weight) -> {});
                    long[] presence = scan.presence();
                    IntStream.range(0, presence.length)
                            .filter(vertex -> presence[vertex] != 0)
                            .forEach(vertex -> out.collect(Tuple2.of(vertex, presence[vertex])));
                })
                .returns(Types.TUPLE(Types.INT, Types.LONG))
                .name("Read vertices")
                .groupBy(0)
                .reduce((one, other) -> Tuple2.of(one.f0, one.f1 | other.f1))
                .name("Join their lanes")
                .<Vertex<K, V>>mapPartition((found, out) -> {
                    NumberedGraph graph = open();
                    found.forEach(
                            vertex -> out.collect(new Vertex<>(keys.of(graph, vertex.f0), values.of(vertex.f1, 0))));
                })
                .returns(new TupleTypeInfo<>((Class<Vertex<K, V>>) (Class<?>) Vertex.class, keyType, valueType))
                .name("Name vertices");
    }

    @SuppressWarnings("unchecked") // A class literal has no type arguments.
    private <V> DataSet<Edge<K, V>> arcs(ExecutionEnvironment flink, Values<V> values, TypeInformation<V> valueType) {
        return pieces(flink)
                .<Edge<K, V>>flatMap((piece, out) -> {
                    NumberedGraph graph = open();
                    graph.scan(snapshots).scanPairs(region(piece), (src, dst, lanes, weight) -> {
                        out.collect(new Edge<>(keys.of(graph, src), keys.of(graph, dst), values.of(lanes, weight)));
                        if (!graph.directed() && src != dst) {
                            out.collect(new Edge<>(keys.of(graph, dst), keys.of(graph, src), values.of(lanes, weight)));
                        }
                    });
                })
                .returns(new TupleTypeInfo<>((Class<Edge<K, V>>) (Class<?>) Edge.class, keyType, keyType, valueType))
                .name("Read arcs");
    }

    private DataSet<Long> pieces(ExecutionEnvironment flink) {
        return flink.generateSequence(0, bounds.length - 2L)
                .name("Pieces of the store")
                .partitionCustom((Long piece, int tasks) -> (int) (piece % tasks), piece -> piece);
    }

    private Region region(long piece) {
        return Region.ALL.sources(bounds[(int) piece], bounds[(int) piece + 1]);
    }

    private NumberedGraph open() {
        return Store.named(store).atCommit(commit).numbered();
    }
}
