package dev.varve.algorithms.plugin;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.program.Combiner;
import dev.varve.algorithms.program.LaneArcs;
import dev.varve.algorithms.program.LaneProgram;
import dev.varve.algorithms.program.LaneVertex;
import dev.varve.algorithms.program.ProgramFacts;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Outbox;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Runs a {@link LaneProgram}, a round in each superstep. */
final class LaneRounds extends ProgramRounds {
    private final LaneProgram program;
    private final int[] tasks = batch.arcs().split(batch.ownFrom(), batch.ownTo(), ARCS_PER_TASK);
    /** The values of all rows, including ghosts, at the end of the previous round. */
    private final LaneValues.Doubles previous = LaneValues.packed(0, batch.rows(), batch.lanes());

    LaneRounds(LaneProgram program, ProgramFacts facts, int maxRounds, Batch batch, WorkerPool workers) {
        super(program, withSum(facts.aggregates()), maxRounds, batch, workers);
        this.program = program;
    }

    /** Appends a sum that counts the vertices that ask for another round. */
    private static List<Combiner> withSum(List<Combiner> combiners) {
        return Stream.concat(combiners.stream(), Stream.of(Combiner.SUM)).toList();
    }

    @Override
    long runRound(Inbox inbox, Outbox outbox) {
        if (++round > 0) {
            aggregated = Aggregates.of(combiners, inbox.parts());
            boolean wanted = aggregated.get(combiners.size() - 1, 0) > 0;
            if (!wanted || round == maxRounds) {
                unconverged = wanted ? batch.allLanes() : 0;
                return 0;
            }
            mirrors.take(inbox, previous);
        }
        List<double[]> parts = workers.map(tasks.length - 1, i -> new Cursor().visit(tasks[i], tasks[i + 1]));
        outbox.total(Aggregates.of(combiners, parts).values());
        int first = values.at(batch.ownFrom());
        System.arraycopy(
                values.values, first, previous.values, previous.at(batch.ownFrom()), values.values.length - first);
        mirrors.share(previous, batch.allLanes(), outbox);
        return batch.allLanes();
    }

    private final class Cursor extends RowCursor implements LaneVertex {
        private final LaneArcs out = new Side(batch.arcs());
        private final LaneArcs in = new Side(batch.inArcs());

        /** Runs the program on rows {@code [from, to)}, and returns their part of the aggregates. */
        double[] visit(int from, int to) {
            for (row = from; row < to; row++) {
                if (presence() != 0 && program.compute(this)) {
                    part.add(combiners.size() - 1, 0, 1);
                }
            }
            return part.values();
        }

        @Override
        public int lanes() {
            return batch.lanes();
        }

        @Override
        public long time(int lane) {
            return batch.snapshots().time(lane);
        }

        @Override
        public long presence() {
            return batch.presence()[row];
        }

        @Override
        public double value(int lane) {
            return values.get(row, checked(lane));
        }

        @Override
        public double property(String name, int lane) {
            return propertyIn(name, checked(lane));
        }

        @Override
        public void set(int lane, double value) {
            values.set(row, checked(lane), value);
        }

        @Override
        public LaneArcs outArcs() {
            return out;
        }

        @Override
        public LaneArcs inArcs() {
            return in;
        }

        @Override
        public void aggregate(int index, int lane, double value) {
            part.add(Objects.checkIndex(index, combiners.size() - 1), checked(lane), value);
        }

        @Override
        public double aggregated(int index, int lane) {
            return aggregated.get(Objects.checkIndex(index, combiners.size() - 1), checked(lane));
        }

        private int checked(int lane) {
            return Objects.checkIndex(lane, batch.lanes());
        }

        private final class Side implements LaneArcs {
            private final Arcs arcs;

            Side(Arcs arcs) {
                this.arcs = arcs;
            }

            @Override
            public int size() {
                return arcs.count(row);
            }

            @Override
            public int neighbor(int arc) {
                return batch.vertices()[arcs.ends()[at(arc)]];
            }

            @Override
            public double neighborValue(int arc, int lane) {
                return previous.get(arcs.ends()[at(arc)], checked(lane));
            }

            @Override
            public double weight(int arc) {
                return arcs.weight(at(arc));
            }

            @Override
            public long lanes(int arc) {
                return arcs.lanes()[at(arc)];
            }

            @Override
            public long added(int arc) {
                return lanes(arc) & ~(lanes(arc) << 1) & ~1L;
            }

            @Override
            public long removed(int arc) {
                return ~lanes(arc) & (lanes(arc) << 1) & batch.allLanes();
            }

            private int at(int arc) {
                return arcs.starts()[row] + Objects.checkIndex(arc, size());
            }
        }
    }
}
