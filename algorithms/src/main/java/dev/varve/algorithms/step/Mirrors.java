package dev.varve.algorithms.step;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.kernel.LaneValues;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/** Tracks which other partitions hold each own row as a ghost, in a {@code BOTH_WAYS} batch. */
public final class Mirrors {
    private final Batch batch;
    /** For each partition, the own rows that have a neighbour there. */
    private final IntArrayList[] rows;

    public Mirrors(Batch batch) {
        this.batch = batch;
        rows = new IntArrayList[batch.partition().count()];
        Arrays.setAll(rows, partition -> new IntArrayList());
        if (!batch.isWhole()) {
            int[] owners = new int[batch.rows()];
            batch.forEachGhost((owner, row) -> owners[row] = owner);
            for (int row = batch.ownFrom(); row < batch.ownTo(); row++) {
                note(row, batch.arcs(), owners);
                note(row, batch.inArcs(), owners);
            }
        }
    }

    /** Visits each own row once for each partition that holds it as a ghost, grouped by partition. */
    public void forEach(Batch.GhostVisitor visitor) {
        for (int partition : batch.others()) {
            rows[partition].forEach((int row) -> visitor.visit(partition, row));
        }
    }

    /** Sends an entry to the ghosts of each own row whose mask of lanes is not empty. */
    public void send(Outbox outbox, IntToLongFunction lanesOfRow, int bytesPerLane, Inbox.EntryVisitor writer) {
        forEach((partition, row) -> {
            long lanes = lanesOfRow.applyAsLong(row);
            if (lanes != 0) {
                int bytes = Long.bitCount(lanes) * bytesPerLane;
                writer.visit(row, lanes, outbox.entry(partition, batch.vertices()[row], lanes, bytes));
            }
        });
    }

    /** Visits the received entries, with each vertex replaced by its row in this batch. */
    public void receive(Inbox inbox, Inbox.EntryVisitor visitor) {
        inbox.forEachEntry((vertex, lanes, in) -> visitor.visit(batch.rowOf()[vertex], lanes, in));
    }

    /** Sends the values of own rows in some lanes to their ghosts. */
    public void share(LaneValues.Doubles values, long lanes, Outbox outbox) {
        forEach((partition, row) ->
                outbox.send(partition, batch.vertices()[row], lanes, values.values, values.at(row)));
    }

    /** Stores the values that {@link #share} sent in the ghosts' rows. */
    public void take(Inbox inbox, LaneValues.Doubles values) {
        inbox.forEach((vertex, lane, value) -> values.set(batch.rowOf()[vertex], lane, value));
    }

    private void note(int row, Arcs arcs, int[] owners) {
        for (int arc = arcs.starts()[row]; arc < arcs.starts()[row + 1]; arc++) {
            IntArrayList known = rows[owners[arcs.ends()[arc]]];
            if (!batch.isOwn(arcs.ends()[arc]) && (known.isEmpty() || known.topInt() != row)) {
                known.add(row);
            }
        }
    }
}
