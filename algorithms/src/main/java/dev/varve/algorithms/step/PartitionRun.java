package dev.varve.algorithms.step;

import static java.util.Objects.requireNonNull;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Drives one partition's {@link Step} through a batch. An engine calls {@link #superstep} on every partition with what
 * the last round of calls sent to it, until nothing is sent.
 */
public final class PartitionRun {
    private final Batch batch;
    private final Supplier<Step> start;
    private @Nullable Step step;
    private boolean presenceSent;
    private long open;

    public PartitionRun(Program program, Batch batch, Kernel kernel, Workers workers) {
        this.batch = batch;
        start = () -> program.start(batch, kernel, workers);
        open = batch.allLanes();
    }

    /** Returns the lanes that have just been found done in all partitions. */
    public long superstep(List<Message> messages, Post post) {
        Outbox outbox = new Outbox(batch.partition(), post);
        if (batch.partition().count() > 1 && !presenceSent) {
            sendPresence(outbox);
            outbox.close(open);
            return 0;
        }
        Inbox inbox = new Inbox(messages);
        if (step == null) {
            receivePresence(inbox);
            step = start.get();
            outbox.close(step.advance(new Inbox(List.of()), outbox));
            return 0;
        }
        long done = open & ~inbox.busy();
        open &= ~done;
        if (open != 0) {
            outbox.close(step.advance(inbox, outbox));
        }
        return done;
    }

    /** Gives the selected results of a lane that is done: by vertex, or best first if the selection has a top. */
    public void results(int lane, Selection selection, RowSink sink) {
        Step finished = requireNonNull(step);
        int[] wanted = selection.vertices();
        selection.keepTop(sink, rows -> {
            for (int i = 0; i < (wanted.length > 0 ? wanted.length : batch.ownTo() - batch.ownFrom()); i++) {
                int row = wanted.length > 0 ? batch.ownRow(wanted[i]) : batch.ownFrom() + i;
                double value =
                        row >= 0 && (batch.presence()[row] >>> lane & 1) != 0 ? finished.value(row, lane) : Double.NaN;
                if (!Double.isNaN(value)) {
                    rows.accept(batch.vertices()[row], value);
                }
            }
        });
    }

    public boolean converged(int lane) {
        return (requireNonNull(step).unconverged() >>> lane & 1) == 0;
    }

    /** A vertex may exist only because of an edge that another partition holds. */
    private void sendPresence(Outbox outbox) {
        for (int other : batch.others()) {
            for (int row = batch.firstRows()[other]; row < batch.firstRows()[other + 1]; row++) {
                outbox.sendLanes(other, batch.vertices()[row], batch.presence()[row]);
            }
        }
        presenceSent = true;
    }

    private void receivePresence(Inbox inbox) {
        for (Message.Block block : inbox.blocks()) {
            for (int i = 0; i < block.vertices().length; i++) {
                batch.presence()[batch.ownRow(block.vertices()[i])] |= block.lanes()[i];
            }
        }
    }
}
