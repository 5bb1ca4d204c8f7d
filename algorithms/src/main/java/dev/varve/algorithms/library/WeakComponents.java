package dev.varve.algorithms.library;

import dev.varve.algorithms.batch.ArcList;
import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Layout;
import dev.varve.algorithms.batch.Partition;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Step;
import dev.varve.state.replay.Lanes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Weakly connected components by union-find, each named by its smallest id.
 *
 * <p>The edges common to all lanes are contracted once; then the same is done for each half of the lanes with the edges
 * that still join anything, and so on down to single lanes. Partitions send the forests that they end with to one
 * partition for each lane, which joins them and tells the owners. So the supersteps are few whatever the diameter.
 */
record WeakComponents() implements Program {
    static final Algorithm ALGORITHM = new Algorithm(
            "wcc",
            "Find weakly connected components, each named by its smallest id.",
            "component",
            Algorithm.Result.VERTEX,
            List.of(),
            "--snapshots 32 --window 30d",
            settings -> new WeakComponents());

    private static final int ARCS_FOR_EACH_TASK = 1 << 17;

    @Override
    public Layout layout() {
        return new Layout(Layout.Grouping.EITHER_END, false);
    }

    @Override
    public int bytesForEachValue() {
        return 2 * Integer.BYTES;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, Workers workers) {
        return new Components(batch, workers);
    }

    /** One task's share of the edges. */
    private interface Edges {
        void forEach(ArcList.Visitor visitor);
    }

    private static final class Components implements Step {
        private final Batch batch;
        private final Workers workers;
        /** For each lane and row, the smallest vertex known to be in its component. */
        private final int[][] labels;

        private final double[] message = new double[Lanes.MOST];
        private int superstep;

        Components(Batch batch, Workers workers) {
            this.batch = batch;
            this.workers = workers;
            labels = new int[batch.lanes()][];
        }

        @Override
        public long advance(Inbox inbox, Outbox outbox) {
            switch (superstep++) {
                case 0 -> {
                    contract(0, batch.lanes(), allEdges(), new Forest(batch.rows()));
                    if (batch.partition().count() > 1) {
                        sendForests(outbox);
                    }
                }
                case 1 -> joinForests(inbox, outbox);
                default -> inbox.forEach((vertex, lane, label) -> labels[lane][batch.ownRow(vertex)] = (int) label);
            }
            return 0;
        }

        private List<Edges> allEdges() {
            Arcs arcs = batch.arcs();
            int[] tasks = arcs.split(batch.ownFrom(), batch.ownTo(), ARCS_FOR_EACH_TASK);
            return IntStream.range(0, tasks.length - 1)
                    .<Edges>mapToObj(i -> visitor -> {
                        for (int row = tasks[i]; row < tasks[i + 1]; row++) {
                            for (int arc = arcs.starts()[row]; arc < arcs.starts()[row + 1]; arc++) {
                                visitor.visit(row, arcs.ends()[arc], arcs.lanes()[arc]);
                            }
                        }
                    })
                    .toList();
        }

        /** Finishes lanes {@code [from, to)}, given a forest that holds for all of them. */
        private void contract(int from, int to, List<Edges> edges, Forest forest) {
            long range = Lanes.all(to) & ~Lanes.all(from);
            workers.forEach(
                    edges.size(),
                    i -> edges.get(i).forEach((a, b, lanes) -> {
                        if ((lanes & range) == range) {
                            forest.join(a, b);
                        }
                    }));
            int[] roots = forest.roots();
            if (to - from == 1) {
                Arrays.setAll(roots, row -> batch.vertices()[roots[row]]);
                labels[from] = roots;
                return;
            }
            List<Edges> left = workers.map(edges.size(), i -> {
                ArcList kept = new ArcList(false);
                edges.get(i).forEach((a, b, lanes) -> {
                    if ((lanes & range) != 0 && (lanes & range) != range && roots[a] != roots[b]) {
                        kept.add(roots[a], roots[b], lanes, 1);
                    }
                });
                return kept::forEach;
            });
            contract(from, (from + to) / 2, left, new Forest(forest));
            contract((from + to) / 2, to, left, forest);
        }

        private void sendForests(Outbox outbox) {
            int count = batch.partition().count();
            for (int joiner = 0; joiner < count; joiner++) {
                for (int row = 0; row < batch.rows(); row++) {
                    send(outbox, joiner, batch.vertices()[row], labels, row, joiner);
                }
            }
        }

        private void joinForests(Inbox inbox, Outbox outbox) {
            Partition own = batch.partition();
            Forest[] forests = new Forest[batch.lanes()];
            for (int lane = own.index(); lane < forests.length; lane += own.count()) {
                forests[lane] = new Forest(own.bounds()[own.count()]);
            }
            inbox.forEach((vertex, lane, label) -> forests[lane].join(vertex, (int) label));
            int[][] roots = new int[forests.length][];
            for (int lane = own.index(); lane < forests.length; lane += own.count()) {
                roots[lane] = forests[lane].roots();
            }
            for (int owner = 0; owner < own.count(); owner++) {
                for (int vertex = own.bounds()[owner]; vertex < own.bounds()[owner + 1]; vertex++) {
                    send(outbox, owner, vertex, roots, vertex, own.index());
                }
            }
        }

        /** Sends a vertex's labels in the lanes that one partition joins, except where it is its own label. */
        private void send(Outbox outbox, int to, int vertex, int[][] byLane, int index, int joiner) {
            long lanes = 0;
            for (int lane = joiner;
                    lane < batch.lanes();
                    lane += batch.partition().count()) {
                message[lane] = byLane[lane][index];
                lanes |= byLane[lane][index] == vertex ? 0 : 1L << lane;
            }
            outbox.send(to, vertex, lanes, message, 0);
        }

        @Override
        public double value(int row, int lane) {
            return labels[lane][row];
        }
    }
}
