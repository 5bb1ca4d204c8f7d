package dev.varve.algorithms.library.components;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.kernel.LaneInts;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Mirrors;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.PartitionStep;
import dev.varve.algorithms.step.SimpleProgram;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Strongly connected components, each named by its smallest id.
 *
 * <p>Vertices get scrambled keys. In a phase, each vertex finds the smallest key that reaches it and the smallest that
 * it reaches; see {@link MinLabelPropagation}. If the two are equal, the vertex is in that key's component. The other
 * vertices go on to the next phase, in which keys pass only between vertices that found the same pair. Scrambling keeps
 * the phases few, whatever the order of ids along a chain. Finally, ids are propagated within each component to name
 * it.
 */
public final class StrongComponents extends PartitionStep {
    public static final AlgorithmDefinition ALGORITHM = new AlgorithmDefinition(
            "scc",
            "Find strongly connected components, each named by its smallest id.",
            List.of(new ResultColumn("component", ResultColumn.Type.VERTEX)),
            List.of(),
            "every=1mo distribution",
            context -> new SimpleProgram(
                    4 * Integer.BYTES, (batch, kernel, workers) -> new StrongComponents(batch, workers)));

    private final Mirrors mirrors = new Mirrors(batch);
    /** Along out-arcs and along in-arcs. */
    private final List<MinLabelPropagation> propagations = List.of(
            new MinLabelPropagation(batch, batch.arcs(), this::sameKeys),
            new MinLabelPropagation(batch, batch.inArcs(), this::sameKeys));
    // The keys that the two propagations found for each row, in the last phase that the row took part in.
    private final LaneInts forward = new LaneInts(0, batch.rows(), batch.lanes());
    private final LaneInts backward = new LaneInts(0, batch.rows(), batch.lanes());
    /** The lanes in which a row's component is not yet known. */
    private final long[] open = Arrays.copyOf(batch.presence(), batch.rows());

    private State state = State.SEEDING;

    private enum State {
        SEEDING,
        PROPAGATING,
        NAMING
    }

    private StrongComponents(Batch batch, WorkerPool workers) {
        super(batch, workers);
    }

    /** The single total counts the open rows after a phase, and the labels sent during a phase. */
    @Override
    public long advance(Inbox inbox, Outbox outbox) {
        boolean totalIsZero = inbox.totals().length > 0 && inbox.totals()[0] == 0;
        if (state == State.SEEDING) {
            mirrors.receive(inbox, (row, lanes, in) -> {
                forward.read(row, lanes, in);
                backward.read(row, lanes, in);
                open[row] &= ~resolved(row, lanes);
            });
            state = totalIsZero ? State.NAMING : State.PROPAGATING;
            seed();
        } else if (state == State.PROPAGATING && totalIsZero) {
            endPhase(outbox);
            state = State.SEEDING;
            return batch.allLanes();
        } else {
            inbox.forEachEntry(
                    (vertex, lanes, in) -> propagations.get(in.get()).seed(batch.ownRow(vertex), lanes, in.getInt()));
        }
        workers.forEach(propagations.size(), side -> propagations.get(side).run());
        sendPending(outbox);
        return state == State.NAMING ? 0 : batch.allLanes();
    }

    private void seed() {
        boolean naming = state == State.NAMING;
        workers.forEach(naming ? 1 : propagations.size(), side -> {
            for (int row = 0; row < batch.rows(); row++) {
                long lanes = naming ? batch.presence()[row] : open[row];
                int vertex = batch.vertices()[row];
                propagations.get(side).labels.fill(row, lanes, Integer.MAX_VALUE);

                propagations.get(side).seed(row, batch.isOwn(row) ? lanes : 0, naming ? vertex : scrambled(vertex));
            }
        });
    }

    private void sendPending(Outbox outbox) {
        double[] sent = {0};
        batch.forEachGhost((owner, row) -> {
            for (byte side = 0; side < propagations.size(); side++) {
                byte direction = side;
                propagations.get(side).takePending(row, (vertex, label, lanes) -> {
                    outbox.entry(owner, vertex, lanes, 1 + Integer.BYTES)
                            .put(direction)
                            .putInt(label);
                    sent[0]++;
                });
            }
        });
        outbox.total(sent);
    }

    private void endPhase(Outbox outbox) {
        workers.forOwnRows(batch, row -> {
            for (long left = open[row]; left != 0; left &= left - 1) {
                int at = forward.at(row) + Long.numberOfTrailingZeros(left);
                forward.values[at] = propagations.get(0).labels.values[at];
                backward.values[at] = propagations.get(1).labels.values[at];
            }
        });
        mirrors.send(outbox, row -> open[row], 2 * Integer.BYTES, (row, lanes, out) -> {
            forward.write(row, lanes, out);
            backward.write(row, lanes, out);
        });
        workers.forOwnRows(batch, row -> open[row] &= ~resolved(row, open[row]));
        LongStream masks = Arrays.stream(open, batch.ownFrom(), batch.ownTo());
        outbox.total(new double[] {(double) masks.filter(lanes -> lanes != 0).count()});
    }

    private long resolved(int row, long lanes) {
        long resolved = 0;
        for (long left = lanes; left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            resolved |= forward.get(row, lane) == backward.get(row, lane) ? 1L << lane : 0;
        }
        return resolved;
    }

    private long sameKeys(int from, int to, long lanes) {
        long sameKeys = 0;
        for (long left = lanes; left != 0; left &= left - 1) {
            int lane = Long.numberOfTrailingZeros(left);
            boolean same = forward.get(from, lane) == forward.get(to, lane)
                    && backward.get(from, lane) == backward.get(to, lane);
            sameKeys |= same ? 1L << lane : 0;
        }
        return sameKeys;
    }

    @Override
    public double value(int row, int lane) {
        return propagations.get(0).labels.get(row, lane);
    }

    /** A bijection on the non-negative ints. */
    private static int scrambled(int vertex) {
        int key = (vertex * 0x2c1b3c6d + 0x1234567) & Integer.MAX_VALUE;
        key = ((key ^ (key >>> 15)) * 0x297a2d39) & Integer.MAX_VALUE;
        return key ^ (key >>> 15);
    }
}
