package dev.varve.ingestjob;

import dev.varve.ingestjob.StateCodec.PendingActivity;
import dev.varve.state.internal.commit.StreamPosition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.KeyContext;

/**
 * Turns each vertex's activities into versions for the changes topic. They gather in memory, and go to {@link
 * VertexVersionState} with one access for each bundle. Those of a period that is still open wait there under a timer; when
 * the watermark passes its end, they become the vertex's next version.
 */
final class VersionPublisher {
    private final IngestPlan plan;
    private final KeyContext keys;
    private final KeyGroups keyGroups;
    private final VertexVersionState state;
    private final InternalTimerService<VoidNamespace> timers;
    private final Consumer<ChangeRecord> changes;
    private ActivityBuffer bundles = new ActivityBuffer();

    VersionPublisher(
            IngestPlan plan,
            KeyContext keys,
            KeyGroups keyGroups,
            VertexVersionState state,
            InternalTimerService<VoidNamespace> timers,
            Consumer<ChangeRecord> changes) {
        this.plan = plan;
        this.keys = keys;
        this.keyGroups = keyGroups;
        this.state = state;
        this.timers = timers;
        this.changes = changes;
    }

    void add(PendingActivity pending, long time) {
        bundles.add(keyGroups.of(pending.vertex()), plan.settings().snapshotOf(time), pending);
    }

    /** About how much heap the activities that are not yet in keyed state take. */
    long bytes() {
        return bundles.bytes();
    }

    /** Seals a period for the current key's group. */
    void onTimer(String key, long asOf) throws Exception {
        NavigableMap<Long, List<byte[]>> due = bundles.take(keyGroups.of(key), asOf);
        ListState<byte[]> unsealed = state.unsealed(asOf);
        unsealed.get().forEach(due.computeIfAbsent(asOf, same -> new ArrayList<>())::add);
        unsealed.clear();
        publish(due);
    }

    /** Publishes what lies in sealed periods, and moves the rest to keyed state. */
    void flush(long sealed) throws Exception {
        for (int keyGroup : bundles.keyGroups()) {
            publish(bundles.take(keyGroup, sealed));
            keys.setCurrentKey(keyGroups.keyIn(keyGroup));
            for (Map.Entry<Long, List<byte[]>> period :
                    bundles.take(keyGroup, Long.MAX_VALUE).entrySet()) {
                state.unsealed(period.getKey()).addAll(period.getValue());
                timers.registerEventTimeTimer(VoidNamespace.INSTANCE, period.getKey());
            }
        }
        bundles = new ActivityBuffer();
    }

    void clear() throws Exception {
        state.clearVersions();
        List<Map.Entry<String, Long>> stale = new ArrayList<>();
        timers.forEachEventTimeTimer((none, asOf) -> stale.add(Map.entry((String) keys.getCurrentKey(), asOf)));
        for (Map.Entry<String, Long> timer : stale) {
            keys.setCurrentKey(timer.getKey());
            state.unsealed(timer.getValue()).clear();
            timers.deleteEventTimeTimer(VoidNamespace.INSTANCE, timer.getValue());
        }
    }

    /** Fills the empty state from the store, which must be at the position. No checkpoint can complete meanwhile. */
    void rebuild(StreamPosition position, long maxBytes) throws Exception {
        StoredVertices.read(plan, position, keyGroups::owns, (vertex, versions, unsealed) -> {
            keys.setCurrentKey(vertex);
            state.addVersions(versions);
            unsealed.forEach(each -> bundles.add(keyGroups.of(vertex), each.getKey(), each.getValue()));
            if (bundles.bytes() > maxBytes) {
                flush(position.sealed());
            }
        });
    }

    /** Makes versions of one key group's bundles. */
    private void publish(NavigableMap<Long, List<byte[]>> periods) throws Exception {
        Map<String, NavigableMap<Long, List<PendingActivity>>> byVertex = new HashMap<>();
        periods.forEach((asOf, own) -> own.forEach(bundle -> StateCodec.forEach(bundle, pending -> {
            var byPeriod = byVertex.computeIfAbsent(pending.vertex(), same -> new TreeMap<>());
            byPeriod.computeIfAbsent(asOf, same -> new ArrayList<>(2)).add(pending);
        })));
        for (var vertex : byVertex.entrySet()) {
            keys.setCurrentKey(vertex.getKey());
            Iterator<Long> newest =
                    state.addVersions(vertex.getValue().keySet()).iterator();
            vertex.getValue()
                    .forEach((asOf, pending) -> ChangeRecord.versions(
                                    vertex.getKey(), asOf, newest.next(), pending, plan.settings())
                            .forEach(changes));
        }
    }
}
