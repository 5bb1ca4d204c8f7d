package dev.varve.algorithms.step;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** What the previous superstep sent to a partition, in an order that does not depend on the network. */
public final class Inbox {
    public static final Inbox EMPTY = new Inbox(List.of());

    private final List<byte[]> blocks = new ArrayList<>();
    private final List<double[]> parts = new ArrayList<>();
    private double[] totals = {};
    private long busy;

    /** Reads or writes the payload of an entry. A reader must consume all the bytes that the writer put. */
    public interface EntryVisitor {
        void visit(int vertex, long lanes, ByteBuffer payload);
    }

    /** Receives one value. */
    public interface Visitor {
        void visit(int vertex, int lane, double value);
    }

    /** @param messages as {@link Outbox} writes them */
    Inbox(List<byte[]> messages) {
        List<byte[]> bySender = new ArrayList<>(messages);
        bySender.sort(Comparator.comparingInt(message -> open(message).getInt()));
        for (byte[] message : bySender) {
            ByteBuffer in = open(message);
            if (in.getInt() >= 0) {
                blocks.add(message);
                continue;
            }
            busy |= in.getLong();
            double[] part = new double[in.remaining() / Double.BYTES];
            in.asDoubleBuffer().get(part);
            parts.add(part);
            totals = Arrays.copyOf(totals, Math.max(totals.length, part.length));
            for (int i = 0; i < part.length; i++) {
                totals[i] += part[i];
            }
        }
    }

    /** The array that each partition passed to {@link Outbox#total}. */
    public List<double[]> parts() {
        return parts;
    }

    /** The element-wise sum of {@link #parts}. */
    public double[] totals() {
        return totals;
    }

    /** Visits the entries that were sent with {@link Outbox#entry}. */
    public void forEachEntry(EntryVisitor visitor) {
        for (byte[] block : blocks) {
            for (ByteBuffer in = open(block).position(Integer.BYTES); in.hasRemaining(); ) {
                visitor.visit(in.getInt(), in.getLong(), in);
            }
        }
    }

    /** Visits the values that were sent with {@link Outbox#send}. */
    public void forEach(Visitor visitor) {
        forEachEntry((vertex, lanes, in) -> {
            for (long left = lanes; left != 0; left &= left - 1) {
                visitor.visit(vertex, Long.numberOfTrailingZeros(left), in.getDouble());
            }
        });
    }

    /** The lanes in which any partition asked for this superstep. */
    public long busy() {
        return busy;
    }

    private static ByteBuffer open(byte[] message) {
        return ByteBuffer.wrap(message).order(Outbox.ORDER);
    }
}
