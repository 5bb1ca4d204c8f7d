package dev.varve.algorithms.plugin;

import static java.util.Objects.requireNonNull;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.program.Combiner;
import dev.varve.algorithms.program.VertexProgram;
import dev.varve.state.internal.replay.Lanes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Combines the {@link Messages} that one row receives. Not thread-safe. */
final class MessageCombiner {
    private static final int LOWERINGS_PER_CEILING = 4;

    private final VertexProgram program;
    private final Combiner combiner;
    /** -1 for a maximum, which is computed as the minimum of the negated messages. */
    private final double sign;

    private final double[] received = new double[Lanes.MAX_LANES];
    private long filled;
    /** For a minimum, an upper bound on all filled lanes. One comparison with it rejects most messages. */
    private double ceiling;

    private int lowerings;

    MessageCombiner(VertexProgram program) {
        this.program = program;
        combiner = program.combiner();
        sign = combiner == Combiner.MAX ? -1 : 1;
        Arrays.fill(received, sign * combiner.identity());
    }

    /** Combines the messages of the rows at the far ends of a row's arcs. */
    void gather(Arcs arcs, int row, long[] @Nullable [] sent) {
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
            long[] messages = sent[arcs.ends()[arc]];
            long held = arcs.lanes()[arc];
            if (messages != null && (messages[0] & held) != 0) {
                take(messages, held, arcs.weight(arc));
            }
        }
    }

    /**
     * Like {@link #gather}, for a monotone program: skips each arc whose best message cannot beat the row's worst
     * value, or the messages that it has received already.
     *
     * @param best the result of {@link #best} for each row's messages
     */
    void gatherBetter(Arcs arcs, int row, long presence, long[] @Nullable [] sent, double[] best, double worst) {
        double threshold = sign * worst;
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
            int end = arcs.ends()[arc];
            if (!Double.isNaN(best[end]) && sign * program.along(best[end], arcs.weight(arc)) < threshold) {
                take(requireNonNull(sent[end]), arcs.lanes()[arc], arcs.weight(arc));
                threshold = filled == presence && ceiling < threshold ? ceiling : threshold;
            }
        }
    }

    /** Adds a row's precomputed sums in some lanes. */
    void takeSums(LaneValues.Doubles sums, int row, long lanes) {
        filled |= lanes;
        for (long left = lanes; left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            received[lane] += sums.get(row, lane);
        }
    }

    /** The best of a row's messages, or NaN if it sends none. */
    double best(long @Nullable [] messages) {
        double best = Double.NaN;
        for (int i = 2; messages != null && i < messages.length; i += 2) {
            double message = Double.longBitsToDouble(messages[i]);
            best = Double.isNaN(best) || sign * message < sign * best ? message : best;
        }
        return best;
    }

    /** The worst of a row's values in some lanes. NaN counts as the worst possible value. */
    double worst(LaneValues.Doubles values, int row, long lanes) {
        double worst = Double.NEGATIVE_INFINITY;
        for (long left = lanes; left != 0; left &= left - 1) {
            double value = sign * values.get(row, Long.numberOfTrailingZeros(left));
            worst = value <= worst ? worst : Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
        }
        return sign * worst;
    }

    /** The lanes that have received a message. */
    long filled() {
        return filled;
    }

    /** Returns a lane's combined message, and clears the lane. */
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
            } else if (message < ceiling || ((lanes & ~filled) != 0 && !Double.isNaN(message))) {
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
        boolean replacesAll = (filled & ~lanes) == 0 && (filled == 0 || message < ceiling);
        filled |= lanes;
        for (long left = lanes; left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            received[lane] = message < received[lane] ? message : received[lane];
        }
        // Most rows get too few messages for an exact ceiling to be worth computing.
        if (++lowerings % LOWERINGS_PER_CEILING == 0) {
            ceiling = highest();
        } else if (replacesAll || message > ceiling) {
            ceiling = message;
        }
    }

    private double highest() {
        double highest = Double.NEGATIVE_INFINITY;
        for (long left = filled; left != 0; left &= left - 1) {
            double each = received[Long.numberOfTrailingZeros(left)];
            highest = each > highest ? each : highest;
        }
        return highest;
    }
}
