package dev.varve.ingestjob;

import dev.varve.ingestjob.StateCodec.PendingActivity;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;

/** Rebuilds a topic's keyed state from the store, for a run that has no usable checkpoint. */
final class StoredVertices {
    /** Receives one vertex's state. */
    interface Receiver {
        /** @param sealed the snapshots in which it has a version, ascending */
        void accept(String vertex, List<Long> sealed, List<Map.Entry<Long, PendingActivity>> unsealed) throws Exception;
    }

    private StoredVertices() {}

    static void read(IngestPlan plan, StreamPosition position, Predicate<String> wanted, Receiver receiver)
            throws Exception {
        if (position.latest() == StreamPosition.NEVER) {
            return;
        }
        NumberedGraph graph = plan.openStore().latest().numbered();
        ActivityCursor cursor = graph.segments().read(Region.ALL.andProperties());
        for (boolean more = cursor.next(); more; ) {
            int src = cursor.src();
            String vertex = graph.id(src);
            boolean own = wanted.test(vertex);
            SortedSet<Long> sealed = new TreeSet<>();
            List<Map.Entry<Long, PendingActivity>> unsealed = new ArrayList<>();
            for (; more && cursor.src() == src; more = cursor.next()) {
                OrderKey key = cursor.orderKey();
                if (!own || key.rank() != plan.rank()) {
                    continue;
                }
                long asOf = plan.settings().snapshotOf(key.time());
                if (asOf <= position.sealed()) {
                    sealed.add(asOf);
                } else {
                    byte[] activity = StateCodec.encode(graph.activity(cursor));
                    unsealed.add(
                            Map.entry(asOf, new PendingActivity(vertex, activity, key.partition(), key.position())));
                }
            }
            if (!sealed.isEmpty() || !unsealed.isEmpty()) {
                receiver.accept(vertex, List.copyOf(sealed), unsealed);
            }
        }
    }
}
