package dev.varve.ingestjob;

import dev.varve.state.internal.commit.StreamPosition;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;

/**
 * The keyed state behind the changes topic: when each vertex had its newest version, and the activities that wait for a
 * seal. Those are stored per key group, because a list and a timer per vertex would cost several times as much as the
 * rest of the job.
 */
final class VertexVersionState {

    private final KeyedStateBackend<String> backend;

    private final ValueStateDescriptor<long[]> currentName =
            new ValueStateDescriptor<>("current version", PrimitiveArrayTypeInfo.LONG_PRIMITIVE_ARRAY_TYPE_INFO);

    private final ListStateDescriptor<byte[]> unsealedName = new ListStateDescriptor<>("unsealed", IngestJob.BYTES);
    private final ValueState<long[]> current;

    /** Only the savepoints of 0.1.0 have entries here, which are never read. */
    private final MapState<Long, Long> index;

    VertexVersionState(KeyedStateBackend<String> backend) throws Exception {
        this.backend = backend;

        current = backend.getPartitionedState(VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, currentName);
        var indexName = new MapStateDescriptor<>("index", Types.LONG, Types.LONG);
        index = backend.getPartitionedState(VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, indexName);
    }

    /** The bundles that wait for a seal. The current key must be {@link KeyGroups#keyIn}. Valid until the next call. */
    ListState<byte[]> unsealed(long asOf) throws Exception {
        return backend.getPartitionedState(asOf, LongSerializer.INSTANCE, unsealedName);
    }

    /** Notes that the current vertex has a version in each of some ascending snapshots, and returns its newest before each. */
    List<Long> addVersions(Collection<Long> snapshots) throws Exception {
        long[] stored = current.value();
        long before = stored == null ? StreamPosition.NEVER : stored[0];
        long newest = before;
        List<Long> earlier = new ArrayList<>(snapshots.size());
        for (long asOf : snapshots) {
            earlier.add(newest);
            newest = Math.max(newest, asOf);
        }
        if (newest != before) {
            current.update(new long[] {newest});
        }
        return earlier;
    }

    /** Forgets all vertices' versions. Unsealed activities are cleared through their timers. */
    void clearVersions() throws Exception {
        backend.applyToAllKeys(
                VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, currentName, (vertex, state) -> {
                    state.clear();
                    index.clear();
                });
    }
}
