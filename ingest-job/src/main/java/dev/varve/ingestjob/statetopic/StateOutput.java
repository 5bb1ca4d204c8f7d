package dev.varve.ingestjob.statetopic;

import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.codec.ByteSink;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** One task's records for some seals. Those of the first leave at once, and the others wait for their turn, on disk if they are many. */
final class StateOutput implements AutoCloseable {
    private static final int MAX_MESSAGE_BYTES = 24 << 10;
    /** For the waiting messages, and as much again for those that are being filled. */
    private static final long HEAP_BYTES =
            Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 64);

    private final List<StatePosition> seals;
    private final BiConsumer<StateMessage.Kind, byte[]> messages;
    private final StateRecords records = new StateRecords();
    private final List<Pending> pending = new ArrayList<>();
    private final SpillingQueues waiting = new SpillingQueues(HEAP_BYTES);
    private final long messageBytes;

    private record Pending(String asOf, ByteSink open) {}

    /** @param seals none to publish nothing */
    StateOutput(List<StatePosition> seals, TimeScale scale, BiConsumer<StateMessage.Kind, byte[]> messages) {
        this.seals = seals;
        this.messages = messages;
        messageBytes = Math.min(MAX_MESSAGE_BYTES, HEAP_BYTES / Math.max(1, seals.size()));
        seals.forEach(seal -> pending.add(new Pending(StateRecords.time(seal.asOf(), scale), new ByteSink())));
    }

    boolean publishes() {
        return !seals.isEmpty();
    }

    void add(int seal, String vertex, OwnState own, long degree, List<VertexChanges.EdgeChange> edges) {
        Pending next = pending.get(seal);
        next.open.putText(vertex);
        next.open.putBytes(records.vertex(next.asOf, vertex, own, degree, edges));
        if (next.open.size() >= messageBytes) {
            if (seal == 0) {
                messages.accept(StateMessage.Kind.RECORDS, next.open.toArray());
            } else {
                waiting.add(seal, next.open.toArray());
            }
            // A hub's record may have grown the buffer far beyond a message.
            if (next.open.size() > 2 * messageBytes) {
                pending.set(seal, new Pending(next.asOf, new ByteSink()));
            } else {
                next.open.clear();
            }
        }
    }

    /** Sends each seal's remaining records, and then its marker. */
    void finish(StateMessage.Kind marker) {
        for (int seal = 0; seal < seals.size(); seal++) {
            for (byte[] full = waiting.poll(seal); full != null; full = waiting.poll(seal)) {
                messages.accept(StateMessage.Kind.RECORDS, full);
            }
            ByteSink rest = pending.get(seal).open;
            if (rest.size() > 0) {
                messages.accept(StateMessage.Kind.RECORDS, rest.toArray());
            }
            messages.accept(marker, seals.get(seal).encode());
        }
    }

    @Override
    public void close() {
        waiting.close();
    }
}
