package dev.varve.algorithms.step;

import static java.util.Objects.requireNonNull;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Drives one partition's {@link Step} through a batch. An engine calls {@link #superstep} on every partition with the
 * messages from the previous superstep, until no messages are sent.
 */
public final class PartitionRun {
    private final Batch batch;
    private final WorkerPool workers;
    private final Supplier<Step> start;
    private @Nullable Step step;
    private boolean presenceSent;
    private long open;

    /** @param start called once the batch's presence is complete */
    public PartitionRun(Batch batch, WorkerPool workers, Supplier<Step> start) {
        this.batch = batch;
        this.workers = workers;
        this.start = start;
        open = batch.allLanes();
    }

    /** Runs one superstep, and returns the lanes that have just turned out to be done in all partitions. */
    public long superstep(List<byte[]> messages, MessageTransport transport) {
        Outbox outbox = new Outbox(batch.partition(), transport);
        if (!batch.isWhole() && !presenceSent) {
            // A vertex may exist only because of an edge that another partition holds.
            batch.forEachGhost((owner, row) -> outbox.entry(owner, batch.vertices()[row], batch.presence()[row], 0));
            presenceSent = true;
            outbox.close(open);
            return 0;
        }
        Inbox inbox = new Inbox(messages);
        if (step == null) {
            inbox.forEachEntry((vertex, lanes, nothing) -> batch.presence()[batch.ownRow(vertex)] |= lanes);
            step = start.get();
            outbox.close(step.advance(Inbox.EMPTY, outbox));
            return 0;
        }
        long done = open & ~inbox.busy();
        open &= ~done;
        if (open != 0) {
            outbox.close(step.advance(inbox, outbox));
        }
        return done;
    }

    /** Whether all lanes are done. This becomes true for all partitions in the same superstep. */
    public boolean isDone() {
        return open == 0;
    }

    /** Runs all supersteps of a graph's only partition. */
    public void finishAlone() {
        List<byte[]> messages = List.of();
        do {
            List<byte[]> sent = new ArrayList<>();
            superstep(messages, (partition, message) -> sent.add(message));
            messages = sent;
        } while (!messages.isEmpty());
    }

    /** @param lanes the lanes to report, which must be done */
    public Results results(long lanes, Selection selection) {
        return new Results(batch, requireNonNull(step), lanes, selection, workers);
    }
}
