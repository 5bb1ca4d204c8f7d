package dev.varve.algorithms.plugin;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.program.VertexProgram;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One round's {@link Messages} expanded to a value per lane, for a program that sums them. Sums seldom agree between
 * lanes, so little could be shared, and the kernel can sum messages that arcs do not change.
 */
final class SummedMessages {
    private final VertexProgram program;
    private final Batch batch;
    private final Kernel kernel;
    private final boolean unchangedAlongArcs;
    /** 0 where nothing is sent. */
    private final LaneValues.Doubles values;

    private final long[] sending;
    private volatile boolean finite;

    SummedMessages(VertexProgram program, Batch batch, Kernel kernel) {
        this.program = program;
        this.batch = batch;
        this.kernel = kernel;
        unchangedAlongArcs = Stream.of(program.getClass().getMethods())
                .anyMatch(method ->
                        method.getName().equals("along") && method.getDeclaringClass() == VertexProgram.class);
        values = kernel.values(0, batch.rows(), batch.lanes());
        sending = new long[batch.rows()];
    }

    void expand(long[] @Nullable [] sent, WorkerPool workers) {
        finite = true;
        workers.forRows(0, batch.rows(), 1 << 10, row -> expand(row, sent[row]));
    }

    /** Sums the messages that rows {@code [from, to)} receive along their arcs. */
    LaneValues.Doubles sum(Arcs arcs, int from, int to) {
        LaneValues.Doubles sums = kernel.values(from, to, batch.lanes());
        if (unchangedAlongArcs && finite) {
            kernel.sum(
                    new Arcs(arcs.starts(), arcs.ends(), arcs.lanes(), null), from, to, batch.allLanes(), values, sums);
        } else {
            for (int row = from; row < to; row++) {
                sumAlong(arcs, row, sums);
            }
        }
        return sums;
    }

    /** The subset of the wanted lanes in which a row receives a message. */
    long reaching(Arcs arcs, int row, long wanted) {
        long lanes = 0;
        for (int arc = arcs.starts()[row]; arc < arcs.starts()[row + 1] && lanes != wanted; arc++) {
            lanes |= sending[arcs.ends()[arc]] & arcs.lanes()[arc] & wanted;
        }
        return lanes;
    }

    private void expand(int row, long @Nullable [] messages) {
        Arrays.fill(values.values, values.at(row), values.at(row + 1), 0);
        sending[row] = messages == null ? 0 : messages[0];
        for (int i = 1; messages != null && i < messages.length; i += 2) {
            double message = Double.longBitsToDouble(messages[i + 1]);
            if (!Double.isFinite(message)) {
                finite = false;
            }
            for (long left = messages[i]; left != 0; left &= left - 1) {
                values.set(row, Long.numberOfTrailingZeros(left), message);
            }
        }
    }

    private void sumAlong(Arcs arcs, int row, LaneValues.Doubles sums) {
        int at = sums.at(row);
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
            int end = values.at(arcs.ends()[arc]);
            double weight = arcs.weight(arc);
            for (long left = sending[arcs.ends()[arc]] & arcs.lanes()[arc]; left != 0; left &= left - 1) {
                int lane = Long.numberOfTrailingZeros(left);
                sums.values[at + lane] += program.along(values.values[end + lane], weight);
            }
        }
    }
}
