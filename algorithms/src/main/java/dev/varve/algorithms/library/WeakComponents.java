package dev.varve.algorithms.library;

import dev.varve.algorithms.batch.ArcStream;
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
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * Weakly connected components by union-find, each named by its smallest id; see {@link Components}. A few arcs of each
 * row connect most of a graph, as in Afforest (Sutton, Ben-Nun and Barak 2018), so most others need only a glance.
 *
 * <p>A partition boils its arcs down to about one link for each vertex. Those are merged up a tree of partitions, and
 * its root tells the owners. So the supersteps are few whatever the diameter.
 */
record WeakComponents() implements Program.Streaming {
    static final Algorithm ALGORITHM = new Algorithm(
            "wcc",
            "Find weakly connected components, each named by its smallest id.",
            List.of(new Column("component", Column.Type.VERTEX)),
            List.of(),
            "--snapshots 32 --window 30d",
            settings -> new WeakComponents());

    private static final int ARCS_FOR_EACH_TASK = 1 << 17;
    private static final int SAMPLED_ARCS = 2;
    private static final int FAN_IN = 8;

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
        Forest common = new Forest(batch.rows());
        int[] tasks = batch.arcs().split(batch.ownFrom(), batch.ownTo(), ARCS_FOR_EACH_TASK);
        workers.forEach(tasks.length - 1, i -> {
            for (int row = tasks[i]; row < tasks[i + 1]; row++) {
                sample(batch, row, common);
            }
        });
        // A forest's parents are its roots only until the next join, so the links are taken in a pass of their own.
        int[] parents = common.roots();
        workers.forEach(tasks.length - 1, i -> {
            for (int row = tasks[i]; row < tasks[i + 1]; row++) {
                joinCommon(batch, row, common, parents);
            }
        });
        int[] roots = common.roots();
        List<Links> rest = workers.map(tasks.length - 1, i -> {
            Links links = new Links();
            for (int row = tasks[i]; row < tasks[i + 1]; row++) {
                takeLinks(batch.arcs(), row, roots, links);
            }
            return links;
        });
        Components local =
                new Components(batch.lanes(), common, Links.coarsen(rest), row -> batch.vertices()[row], workers);
        return batch.isWhole() ? Step.finished(local::label) : new Merging(batch, local, workers);
    }

    private static void sample(Batch batch, int row, Forest common) {
        Arcs arcs = batch.arcs();
        long all = batch.allLanes();
        int wanted = batch.presence()[row] == all ? SAMPLED_ARCS : 0;
        for (int arc = arcs.starts()[row]; arc < arcs.starts()[row + 1] && wanted > 0; arc++) {
            if (arcs.lanes()[arc] == all) {
                common.join(row, arcs.ends()[arc]);
                wanted--;
            }
        }
    }

    /** Rows with one parent are connected, whatever other threads join meanwhile. */
    private static void joinCommon(Batch batch, int row, Forest common, int[] parents) {
        Arcs arcs = batch.arcs();
        long all = batch.allLanes();
        int own = parents[row];
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
            if (parents[arcs.ends()[arc]] != own && arcs.lanes()[arc] == all) {
                common.join(row, arcs.ends()[arc]);
            }
        }
    }

    private static void takeLinks(Arcs arcs, int row, int[] roots, Links links) {
        int own = roots[row];
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
            if (roots[arcs.ends()[arc]] != own) {
                links.add(own, roots[arcs.ends()[arc]], arcs.lanes()[arc]);
            }
        }
    }

    /** One pass for the arcs common to all lanes, and one for those that still join anything. */
    @Override
    public Step stream(ArcStream arcs, Workers workers) {
        Batch batch = arcs.batch();
        Forest common = new Forest(batch.rows());
        arcs.forEach((from, to, lanes, weight) -> {
            if (lanes == batch.allLanes()) {
                common.join(from, to);
            }
        });
        int[] roots = common.roots();
        List<Forest> forests =
                Stream.generate(() -> new Forest(common)).limit(batch.lanes()).toList();
        arcs.forEach((from, to, lanes, weight) -> {
            for (long left = roots[from] == roots[to] ? 0 : lanes; left != 0; left &= left - 1) {
                forests.get(Long.numberOfTrailingZeros(left)).join(from, to);
            }
        });
        int[][] labels = forests.stream().map(Forest::roots).toArray(int[][]::new);
        return Step.finished((row, lane) -> labels[lane][row]);
    }

    private static final class Merging implements Step {
        private final Batch batch;
        private final Workers workers;
        private Components components;
        /** Whether the nodes of the components are vertices, and no longer rows. */
        private boolean merged;
        /** Partitions at multiples of this hold links that the root has yet to hear of; 0 once it has told all. */
        private long spacing = 1;

        Merging(Batch batch, Components local, Workers workers) {
            this.batch = batch;
            this.workers = workers;
            components = local;
        }

        @Override
        public long advance(Inbox inbox, Outbox outbox) {
            Partition own = batch.partition();
            if (spacing == 0) {
                if (own.index() > 0) {
                    merge(inbox, false);
                }
                return 0;
            }
            if (spacing > 1 && own.index() % spacing == 0) {
                merge(inbox, true);
            }
            if (spacing >= own.count()) {
                if (own.index() == 0) {
                    tellOwners(outbox);
                }
                spacing = 0;
            } else {
                int parent = (int) (own.index() - own.index() % (spacing * FAN_IN));
                if (own.index() % spacing == 0 && parent != own.index()) {
                    forEachLink((a, b, lanes) ->
                            outbox.entry(parent, a, lanes, Integer.BYTES).putInt(b));
                }
                spacing *= FAN_IN;
            }
            return batch.allLanes();
        }

        private void merge(Inbox inbox, boolean withOwn) {
            Forest common = new Forest(batch.rowOf().length);
            Links rest = new Links();
            Links.Visitor take = (a, b, lanes) -> {
                if (lanes == batch.allLanes()) {
                    common.join(a, b);
                } else {
                    rest.add(a, b, lanes);
                }
            };
            if (withOwn) {
                forEachLink(take);
            }
            inbox.forEachEntry((vertex, lanes, in) -> take.visit(vertex, in.getInt(), lanes));
            components = new Components(batch.lanes(), common, List.of(rest), vertex -> vertex, workers);
            merged = true;
        }

        /** An owner gets the links of its vertices, and of the least of each cluster that they lead to. */
        private void tellOwners(Outbox outbox) {
            int[] bounds = batch.partition().bounds();
            for (int owner : batch.others()) {
                Links.Visitor send = (a, b, lanes) ->
                        outbox.entry(owner, a, lanes, Integer.BYTES).putInt(b);
                BitSet beyond = new BitSet();
                for (int vertex = bounds[owner]; vertex < bounds[owner + 1]; vertex++) {
                    components.forEachLink(vertex, (a, b, lanes) -> {
                        send.visit(a, b, lanes);
                        beyond.set(b, b < bounds[owner]);
                    });
                }
                beyond.stream().forEach(vertex -> components.forEachLink(vertex, send));
            }
        }

        private void forEachLink(Links.Visitor visitor) {
            for (int node = 0; node < (merged ? batch.rowOf().length : batch.rows()); node++) {
                components.forEachLink(node, visitor);
            }
        }

        @Override
        public double value(int row, int lane) {
            return components.label(batch.vertices()[row], lane);
        }
    }
}
