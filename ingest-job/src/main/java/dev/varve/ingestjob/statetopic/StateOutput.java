package dev.varve.ingestjob.statetopic;

import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.codec.ByteSink;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** One task's records for some seals. Those of the first leave at once, and the others wait for their turn. */
final class StateOutput {
    private static final int MESSAGE_BYTES = 24 << 10;

    private final List<StatePosition> seals;
    private final BiConsumer<StateMessage.Kind, byte[]> messages;
    private final StateRecords records = new StateRecords();
    private final List<Pending> pending = new ArrayList<>();

    private record Pending(String asOf, ByteSink open, List<byte[]> full) {}

    /** @param seals none to publish nothing */
    StateOutput(List<StatePosition> seals, TimeScale scale, BiConsumer<StateMessage.Kind, byte[]> messages) {
        this.seals = seals;
        this.messages = messages;
        seals.forEach(seal ->
                pending.add(new Pending(StateRecords.time(seal.asOf(), scale), new ByteSink(), new ArrayList<>())));
    }

    boolean publishes() {
        return !seals.isEmpty();
    }

    void add(int seal, String vertex, OwnState own, long degree, List<VertexChanges.EdgeChange> edges) {
        Pending next = pending.get(seal);
        next.open.putText(vertex);
        next.open.putBytes(records.vertex(next.asOf, vertex, own, degree, edges));
        if (next.open.size() >= MESSAGE_BYTES) {
            if (seal == 0) {
                messages.accept(StateMessage.Kind.RECORDS, next.open.toArray());
            } else {
                next.full.add(next.open.toArray());
            }
            next.open.clear();
        }
    }

    /** Sends each seal's remaining records, and then its marker. */
    void finish(StateMessage.Kind marker) {
        for (int seal = 0; seal < seals.size(); seal++) {
            Pending next = pending.get(seal);
            next.full.forEach(full -> messages.accept(StateMessage.Kind.RECORDS, full));
            next.full.clear();
            if (next.open.size() > 0) {
                messages.accept(StateMessage.Kind.RECORDS, next.open.toArray());
            }
            messages.accept(marker, seals.get(seal).encode());
        }
    }
}
