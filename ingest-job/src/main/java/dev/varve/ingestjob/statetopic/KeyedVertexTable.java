package dev.varve.ingestjob.statetopic;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.flink.util.function.ThrowingRunnable;
import org.jspecify.annotations.Nullable;

/** The table in Flink's keyed state. */
final class KeyedVertexTable implements VertexTable {
    private final ValueStateDescriptor<byte[]> headName = new ValueStateDescriptor<>("vertices", StateDataflow.BYTES);
    private final KeyedStateBackend<String> backend;
    private final ValueState<byte[]> heads;
    private final MapState<String, byte[]> edges;
    private @Nullable String current;

    KeyedVertexTable(KeyedStateBackend<String> backend) throws Exception {
        this.backend = backend;
        heads = backend.getPartitionedState(VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, headName);
        edges = backend.getPartitionedState(
                VoidNamespace.INSTANCE,
                VoidNamespaceSerializer.INSTANCE,
                new MapStateDescriptor<>("edges of hubs", Types.STRING, StateDataflow.BYTES));
    }

    @Override
    public byte @Nullable [] head(String vertex) {
        try {
            select(vertex);
            return heads.value();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public void putHead(String vertex, byte @Nullable [] head) {
        change(vertex, () -> {
            if (head == null) {
                heads.clear();
            } else {
                heads.update(head);
            }
        });
    }

    @Override
    public byte @Nullable [] edge(String vertex, String key) {
        try {
            select(vertex);
            return edges.get(key);
        } catch (Exception e) {
            throw failure(e);
        }
    }

    @Override
    public void putEdge(String vertex, String key, byte @Nullable [] edge) {
        change(vertex, () -> {
            if (edge == null) {
                edges.remove(key);
            } else {
                edges.put(key, edge);
            }
        });
    }

    @Override
    public List<String> edgeKeys(String vertex) {
        List<String> keys = new ArrayList<>();
        change(vertex, () -> edges.keys().forEach(keys::add));
        return keys;
    }

    @Override
    public void forEachVertex(Consumer<String> visitor) {
        try (Stream<String> vertices = backend.getKeys(headName.getName(), VoidNamespace.INSTANCE)) {
            vertices.forEach(visitor);
        }
    }

    private void change(String vertex, ThrowingRunnable<Exception> change) {
        try {
            select(vertex);
            change.run();
        } catch (Exception e) {
            throw failure(e);
        }
    }

    private void select(String vertex) {
        if (!vertex.equals(current)) {
            backend.setCurrentKey(vertex);
            current = vertex;
        }
    }

    private static FlinkRuntimeException failure(Exception cause) {
        return new FlinkRuntimeException("RocksDB failed on the vertex state", cause);
    }
}
