package dev.varve.algorithms.library.components;

import dev.varve.algorithms.batch.ArcLayout;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneInts;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Mirrors;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Step;
import java.util.Arrays;
import java.util.List;

/**
 * Strongly connected components, each named by its smallest id.
 *
 * <p>Vertices get scrambled keys. In a phase, each finds the least key that reaches it and the least that it reaches;
 * see {@link MinLabelPropagation}. Where both are one key, the vertex is in that key's component. The others go on to the next phase,
 * in which keys pass only between vertices that found the same pair. Scrambling makes the phases few, whatever the
 * order of ids along a chain. A last flood, of ids within each component, names it.
 */
public record StrongComponents() implements Program {
    public static final AlgorithmDefinition ALGORITHM = new AlgorithmDefinition(
            "scc",
            "Find strongly connected components, each named by its smallest id.",
            List.of(new ResultColumn("component", ResultColumn.Type.VERTEX)),
            List.of(),
            "every=1mo distribution",
            settings -> new StrongComponents());

    @Override
    public ArcLayout layout() {
        return new ArcLayout(ArcLayout.Grouping.BOTH_WAYS, false);
    }

    @Override
    public int bytesForEachValue() {
        return 4 * Integer.BYTES;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, WorkerPool workers) {
        return new Phases(batch, workers);
    }

    /** One to one on the numbers below 2 to the power of 31. */
    private static int scrambled(int vertex) {
        int key = (vertex * 0x2c1b3c6d + 0x1234567) & Integer.MAX_VALUE;
        key = ((key ^ (key >>> 15)) * 0x297a2d39) & Integer.MAX_VALUE;
        return key ^ (key >>> 15);
    }

    private static final class Phases implements Step {
        private final Batch batch;
        private final WorkerPool workers;
        private final Mirrors mirrors;
        /** Forwards and backwards. */
        private final List<MinLabelPropagation> floods;
        /** What those found for each row in the last phase that it took part in. */
        private final LaneInts ahead;

        private final LaneInts behind;
        /** The lanes in which a row's component is not yet known. */
        private final long[] open;

        private State state = State.SEEDING;

        private enum State {
            SEEDING,
            FLOODING,
            NAMING
        }

        Phases(Batch batch, WorkerPool workers) {
            this.batch = batch;
            this.workers = workers;
            mirrors = new Mirrors(batch);
            floods = List.of(
                    new MinLabelPropagation(batch, batch.arcs(), this::alike),
                    new MinLabelPropagation(batch, batch.inArcs(), this::alike));
            ahead = new LaneInts(0, batch.rows(), batch.lanes());
            behind = new LaneInts(0, batch.rows(), batch.lanes());
            open = batch.presence().clone();
        }

        /** The one total counts the rows that are open after a phase, and the labels that are sent during one. */
        @Override
        public long advance(Inbox inbox, Outbox outbox) {
            boolean nothing = inbox.totals().length > 0 && inbox.totals()[0] == 0;
            if (state == State.SEEDING) {
                mirrors.receive(inbox, (row, lanes, in) -> {
                    ahead.read(row, lanes, in);
                    behind.read(row, lanes, in);
                    open[row] &= ~settled(row, lanes);
                });
                state = nothing ? State.NAMING : State.FLOODING;
                seed();
            } else if (state == State.FLOODING && nothing) {
                endPhase(outbox);
                state = State.SEEDING;
                return batch.allLanes();
            } else {
                inbox.forEachEntry(
                        (vertex, lanes, in) -> floods.get(in.get()).seed(batch.ownRow(vertex), lanes, in.getInt()));
            }
            workers.forEach(floods.size(), side -> floods.get(side).run());
            sendNews(outbox);
            return state == State.NAMING ? 0 : batch.allLanes();
        }

        private void seed() {
            boolean naming = state == State.NAMING;
            workers.forEach(naming ? 1 : floods.size(), side -> {
                for (int row = 0; row < batch.rows(); row++) {
                    long lanes = naming ? batch.presence()[row] : open[row];
                    int vertex = batch.vertices()[row];
                    floods.get(side).clear(row, lanes);

                    floods.get(side).seed(row, batch.isOwn(row) ? lanes : 0, naming ? vertex : scrambled(vertex));
                }
            });
        }

        private void sendNews(Outbox outbox) {
            double[] sent = {0};
            batch.forEachGhost((owner, row) -> {
                for (byte side = 0; side < floods.size(); side++) {
                    byte direction = side;
                    floods.get(side).takeNews(row, (vertex, label, lanes) -> {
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
            workers.forRows(batch.ownFrom(), batch.ownTo(), 1 << 10, row -> {
                for (long left = open[row]; left != 0; left &= left - 1) {
                    int at = ahead.at(row) + Long.numberOfTrailingZeros(left);
                    ahead.values[at] = floods.get(0).labels.values[at];
                    behind.values[at] = floods.get(1).labels.values[at];
                }
            });
            mirrors.send(outbox, row -> open[row], 2 * Integer.BYTES, (row, lanes, out) -> {
                ahead.write(row, lanes, out);
                behind.write(row, lanes, out);
            });
            workers.forRows(batch.ownFrom(), batch.ownTo(), 1 << 10, row -> open[row] &= ~settled(row, open[row]));
            outbox.total(new double[] {
                (double) Arrays.stream(open, batch.ownFrom(), batch.ownTo())
                        .filter(lanes -> lanes != 0)
                        .count()
            });
        }

        private long settled(int row, long lanes) {
            long settled = 0;
            for (long left = lanes; left != 0; left &= left - 1) {
                int lane = Long.numberOfTrailingZeros(left);
                settled |= ahead.get(row, lane) == behind.get(row, lane) ? 1L << lane : 0;
            }
            return settled;
        }

        private long alike(int from, int to, long lanes) {
            long alike = 0;
            for (long left = lanes; left != 0; left &= left - 1) {
                int lane = Long.numberOfTrailingZeros(left);
                boolean same =
                        ahead.get(from, lane) == ahead.get(to, lane) && behind.get(from, lane) == behind.get(to, lane);
                alike |= same ? 1L << lane : 0;
            }
            return alike;
        }

        @Override
        public double value(int row, int lane) {
            return floods.get(0).labels.get(row, lane);
        }
    }
}
