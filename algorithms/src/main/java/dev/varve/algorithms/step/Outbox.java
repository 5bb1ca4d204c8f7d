package dev.varve.algorithms.step;

import dev.varve.algorithms.batch.Partition;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Packs what a step sends into messages. Not thread-safe. Callers should group their entries by receiving partition.
 *
 * <p>A message starts with its sender. A block then holds entries: a vertex, lanes, and the step's payload. A status,
 * whose sender is written complemented, holds the busy lanes and the sender's part of the totals.
 */
public final class Outbox {
    static final ByteOrder ORDER = ByteOrder.LITTLE_ENDIAN;

    private static final int BLOCK_BYTES = 1 << 18;
    private static final int ENTRY_BYTES = Integer.BYTES + Long.BYTES;

    private final Partition sender;
    private final MessageTransport transport;
    private ByteBuffer block = ByteBuffer.allocate(0);
    private int receiver;
    private long sent;
    private double[] totals = {};

    Outbox(Partition sender, MessageTransport transport) {
        this.sender = sender;
        this.transport = transport;
    }

    /** Starts an entry, and returns the buffer for a payload of at most {@code bytes}, which the receiver must read. */
    public ByteBuffer entry(int partition, int vertex, long lanes, int bytes) {
        if (partition != receiver || block.remaining() < ENTRY_BYTES + bytes) {
            flush();
            int needed = Integer.BYTES + ENTRY_BYTES + bytes;
            if (block.capacity() < needed) {
                block = ByteBuffer.allocate(Math.max(BLOCK_BYTES, needed)).order(ORDER);
            }
            receiver = partition;
            block.putInt(sender.index());
        }
        sent |= lanes;
        return block.putInt(vertex).putLong(lanes);
    }

    /** Sends a vertex's values in some lanes, if there are any; lane {@code i} is at {@code row[start + i]}. */
    public void send(int partition, int vertex, long lanes, double[] row, int start) {
        if (lanes != 0) {
            ByteBuffer out = entry(partition, vertex, lanes, Long.bitCount(lanes) * Double.BYTES);
            for (long left = lanes; left != 0; left &= left - 1) {
                out.putDouble(row[start + Long.numberOfTrailingZeros(left)]);
            }
        }
    }

    /** Sets this partition's contribution to the totals that every partition receives. */
    public void total(double[] parts) {
        totals = parts;
    }

    /** The status goes to every partition, so that all agree on which lanes are done. */
    void close(long busy) {
        flush();
        ByteBuffer status = ByteBuffer.allocate(Integer.BYTES + Long.BYTES + totals.length * Double.BYTES)
                .order(ORDER);
        status.putInt(~sender.index()).putLong(busy | sent).asDoubleBuffer().put(totals);
        for (int partition = 0; partition < sender.count(); partition++) {
            transport.send(partition, status.array());
        }
    }

    private void flush() {
        if (block.position() > 0) {
            transport.send(receiver, Arrays.copyOf(block.array(), block.position()));
            block.clear();
        }
    }
}
