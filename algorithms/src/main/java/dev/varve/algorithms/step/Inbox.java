package dev.varve.algorithms.step;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** What the previous superstep sent to a partition, in an order that does not depend on the network. */
public final class Inbox {
    private final List<Message.Block> blocks = new ArrayList<>();
    private double[] totals = {};
    private long busy;

    /** Receives one value. */
    public interface Visitor {
        void visit(int vertex, int lane, double value);
    }

    Inbox(List<Message> messages) {
        for (Message message :
                messages.stream().sorted(Comparator.comparingInt(Message::from)).toList()) {
            if (message instanceof Message.Block block) {
                blocks.add(block);
            } else if (message instanceof Message.Status status) {
                busy |= status.busy();
                totals = Arrays.copyOf(totals, Math.max(totals.length, status.totals().length));
                for (int i = 0; i < status.totals().length; i++) {
                    totals[i] += status.totals()[i];
                }
            }
        }
    }

    /** The sum of what all partitions gave to {@link Outbox#total}. */
    public double[] totals() {
        return totals;
    }

    public void forEach(Visitor visitor) {
        for (Message.Block block : blocks) {
            for (int i = 0, next = 0; i < block.vertices().length; i++) {
                for (long left = block.lanes()[i]; left != 0; left &= left - 1) {
                    visitor.visit(block.vertices()[i], Long.numberOfTrailingZeros(left), block.values()[next++]);
                }
            }
        }
    }

    List<Message.Block> blocks() {
        return blocks;
    }

    long busy() {
        return busy;
    }
}
