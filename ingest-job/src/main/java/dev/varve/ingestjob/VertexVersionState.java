package dev.varve.ingestjob;

import dev.varve.schemas.Span;
import dev.varve.state.internal.commit.StreamPosition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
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
 * The keyed state of the current key's vertex: its current version, the index of its versions, and the activities that
 * wait for a seal. A version is a difference from the previous one, so unchanged edges are never read or written.
 *
 * <p>The index has a bit for each period with a version, in pages of 64. The newest page is stored with the current
 * version, so an ordinary seal costs one read and one write. Waiting activities are stored per key group, because a
 * list and a timer per vertex would cost several times as much as the rest of the job.
 */
final class VertexVersionState {
    private static final int AS_OF = 0;
    private static final int BITS = 1;

    private final KeyedStateBackend<String> backend;
    private final Span period;
    private final ValueStateDescriptor<long[]> currentName =
            new ValueStateDescriptor<>("current version", PrimitiveArrayTypeInfo.LONG_PRIMITIVE_ARRAY_TYPE_INFO);

    private final ListStateDescriptor<byte[]> unsealedName = new ListStateDescriptor<>("unsealed", IngestJob.BYTES);
    private final ValueState<long[]> current;
    private final MapState<Long, Long> olderPages;

    /**
     * The result of adding a version to the index.
     *
     * @param isNew false if the vertex already had a version in this snapshot, to which late activities now add
     * @param current the snapshot of the vertex's newest version until now, or {@link StreamPosition#NEVER}
     */
    record Entry(boolean isNew, long current) {}

    VertexVersionState(KeyedStateBackend<String> backend, Span period) throws Exception {
        this.backend = backend;
        this.period = period;
        current = backend.getPartitionedState(VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, currentName);
        var indexName = new MapStateDescriptor<>("index", Types.LONG, Types.LONG);
        olderPages = backend.getPartitionedState(VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, indexName);
    }

    /** The bundles that wait for a seal. The current key must be {@link KeyGroups#keyIn}. Valid until the next call. */
    ListState<byte[]> unsealed(long asOf) throws Exception {
        return backend.getPartitionedState(asOf, LongSerializer.INSTANCE, unsealedName);
    }

    /** Notes that the vertex has a version in each of these snapshots, given in ascending order. */
    List<Entry> addVersions(Collection<Long> snapshots) throws Exception {
        long[] stored = current.value();
        long[] head = stored == null ? new long[] {StreamPosition.NEVER, 0} : stored.clone();
        List<Entry> entries = new ArrayList<>(snapshots.size());
        for (long asOf : snapshots) {
            long before = head[AS_OF];
            entries.add(new Entry(add(asOf, head), before));
        }
        if (!Arrays.equals(head, stored)) {
            current.update(head);
        }
        return entries;
    }

    /** Forgets all vertices' versions. Unsealed activities are cleared through their timers. */
    void clearVersions() throws Exception {
        backend.applyToAllKeys(
                VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, currentName, (vertex, state) -> {
                    state.clear();
                    olderPages.clear();
                });
    }

    private boolean add(long asOf, long[] head) throws Exception {
        long number = period.number(asOf);
        long page = number >> 6;
        long bit = 1L << number;
        long headPage = head[BITS] == 0 ? page : period.number(head[AS_OF]) >> 6;
        if (page < headPage) {
            long bits = Objects.requireNonNullElse(olderPages.get(page), 0L);
            if ((bits & bit) == 0) {
                olderPages.put(page, bits | bit);
            }
            return (bits & bit) == 0;
        } else if (page > headPage) {
            olderPages.put(headPage, head[BITS]);
            head[BITS] = 0;
        }
        boolean isNew = (head[BITS] & bit) == 0;
        head[BITS] |= bit;
        head[AS_OF] = Math.max(head[AS_OF], asOf);
        return isNew;
    }
}
