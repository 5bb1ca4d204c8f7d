package dev.varve.algorithms.step;

import dev.varve.algorithms.batch.Partition;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** Gathers what a step sends into blocks. For one thread, which should finish with one partition before the next. */
public final class Outbox {
    /** The most vertices in a block. */
    public static final int BLOCK = 4096;

    private final Partition sender;
    private final Post post;
    private final IntArrayList vertices = new IntArrayList();
    private final LongArrayList masks = new LongArrayList();
    private final DoubleArrayList values = new DoubleArrayList();
    private int receiver;
    private long sent;
    private double[] totals = {};

    Outbox(Partition sender, Post post) {
        this.sender = sender;
        this.post = post;
    }

    /** Sends a vertex's values in some lanes; lane {@code i} is at {@code row[start + i]}. */
    public void send(int partition, int vertex, long lanes, double[] row, int start) {
        sendLanes(partition, vertex, lanes);
        for (long left = lanes; left != 0; left &= left - 1) {
            values.add(row[start + Long.numberOfTrailingZeros(left)]);
        }
    }

    /** Gives this partition's part of sums that every partition receives. */
    public void total(double[] parts) {
        totals = parts;
    }

    void sendLanes(int partition, int vertex, long lanes) {
        if (lanes != 0) {
            if (partition != receiver || vertices.size() == BLOCK) {
                flush();
            }
            receiver = partition;
            vertices.add(vertex);
            masks.add(lanes);
            sent |= lanes;
        }
    }

    void close(long busy) {
        flush();
        for (int partition = 0; partition < sender.count(); partition++) {
            post.send(partition, new Message.Status(sender.index(), busy | sent, totals));
        }
    }

    private void flush() {
        if (!vertices.isEmpty()) {
            post.send(
                    receiver,
                    new Message.Block(
                            sender.index(), vertices.toIntArray(), masks.toLongArray(), values.toDoubleArray()));
            vertices.clear();
            masks.clear();
            values.clear();
        }
    }
}
