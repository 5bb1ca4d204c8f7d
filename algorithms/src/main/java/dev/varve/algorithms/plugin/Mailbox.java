package dev.varve.algorithms.plugin;

import dev.varve.algorithms.program.Combiner;
import dev.varve.algorithms.program.VertexProgram;
import dev.varve.algorithms.batch.Arcs;
import dev.varve.state.replay.Lanes;
import org.jspecify.annotations.Nullable;
import java.util.Arrays;

/** Combines the {@link Messages} that one row gets. For one thread. */
final class Mailbox {
    private final VertexProgram program;
    private final Combiner combiner;
    /** Makes a maximum a minimum. */
    private final double sign;

    private final double[] received = new double[Lanes.MOST];
    private long filled;
    /** For a minimum, no less than what any filled lane holds. Most messages fail against it, in all their lanes at once. */
    private double ceiling;

    Mailbox(VertexProgram program) {
        this.program = program;
        combiner = program.combiner();
        sign = combiner == Combiner.MAX ? -1 : 1;
        Arrays.fill(received, sign * combiner.identity());
    }

    /** Pulls from the far ends of a row's arcs. */
    void gather(Arcs arcs, int row, long[] @Nullable [] sent) {
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
            long[] messages = sent[arcs.ends()[arc]];
            long held = arcs.lanes()[arc];
            if (messages != null && (messages[0] & held) != 0) {
                take(messages, held, arcs.weight(arc));
            }
        }
    }

    /** The lanes that have got anything. */
    long filled() {
        return filled;
    }

    /** Empties a lane. */
    double remove(int lane) {
        double combined = sign * received[lane];
        received[lane] = sign * combiner.identity();
        filled &= ~(1L << lane);
        return combined;
    }

    private void take(long[] messages, long held, double weight) {
        for (int i = 1; i < messages.length; i += 2) {
            long lanes = messages[i] & held;
            if (lanes == 0) {
                continue;
            }
            double message = sign * program.along(Double.longBitsToDouble(messages[i + 1]), weight);
            if (combiner == Combiner.SUM) {
                add(lanes, message);
            } else if (message < ceiling || (lanes & ~filled) != 0) {
                lower(lanes, message);
            }
        }
    }

    private void add(long lanes, double message) {
        filled |= lanes;
        for (long left = lanes; left != 0; left &= left - 1) {
            received[Long.numberOfTrailingZeros(left)] += message;
        }
    }

    private void lower(long lanes, double message) {
        filled |= lanes;
        double highest = Double.NEGATIVE_INFINITY;
        for (long left = filled; left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            if ((lanes >>> lane & 1) != 0 && message < received[lane]) {
                received[lane] = message;
            }
            highest = received[lane] > highest ? received[lane] : highest;
        }
        ceiling = highest;
    }
}
