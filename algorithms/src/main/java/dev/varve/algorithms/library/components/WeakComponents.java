package dev.varve.algorithms.library.components;

import dev.varve.algorithms.batch.ArcLayout;
import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Partition;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.step.Costs;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.IncrementalState;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.PartitionStep;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.SnapshotSolver;
import dev.varve.algorithms.step.Step;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Weakly connected components by union-find, each named by its smallest id; see {@link LaneComponents}. A few arcs per
 * row connect most of a graph, as in Afforest (Sutton, Ben-Nun and Barak 2018), so most other arcs need only one
 * comparison.
 *
 * <p>A partition reduces its arcs to about one edge per vertex. These edges are merged up a tree of partitions, whose
 * root sends the result to the owners. The supersteps are therefore few, whatever the diameter.
 */
public record WeakComponents() implements Program.Streaming, Program.Incremental {
    public static final AlgorithmDefinition ALGORITHM = new AlgorithmDefinition(
            "wcc",
            "Find weakly connected components, each named by its smallest id.",
            List.of(new ResultColumn("component", ResultColumn.Type.VERTEX)),
            List.of(),
            "snapshots=32 window=30d",
            context -> new WeakComponents());

    private static final int ARCS_PER_TASK = 1 << 17;
    private static final int SAMPLED_ARCS = 2;
    private static final int FAN_IN = 8;

    @Override
    public ArcLayout layout() {
        return new ArcLayout(ArcLayout.Grouping.EITHER_END, false);
    }

    @Override
    public int bytesPerValue() {
        return 2 * Integer.BYTES;
    }

    @Override
    public long bytesForEdges(long edges, long changing) {
        return 40 * changing;
    }

    @Override
    public Costs costs(double degree, boolean weighted) {
        return new Costs(20, 0.5, 10, 0, 6, 6, 6);
    }

    @Override
    public SnapshotSolver solver(Kernel kernel) {
        return new SnapshotComponents();
    }

    @Override
    public IncrementalState startIncremental(Arcs arcs) {
        return new IncrementalComponents(arcs);
    }

    @Override
    public Step start(Batch batch, Kernel kernel, WorkerPool workers) {
        UnionFind common = new UnionFind(batch.rows());
        int[] tasks = batch.arcs().split(batch.ownFrom(), batch.ownTo(), ARCS_PER_TASK);
        workers.forEach(tasks.length - 1, i -> {
            for (int row = tasks[i]; row < tasks[i + 1]; row++) {
                sample(batch, row, common);
            }
        });
        // Parents are roots only until the next join, so the remaining edges are collected in a separate pass.
        int[] parents = common.roots();
        workers.forEach(tasks.length - 1, i -> {
            for (int row = tasks[i]; row < tasks[i + 1]; row++) {
                joinCommon(batch, row, common, parents);
            }
        });
        int[] roots = common.roots();
        List<LaneEdges> rest = workers.map(tasks.length - 1, i -> {
            LaneEdges edges = new LaneEdges();
            for (int row = tasks[i]; row < tasks[i + 1]; row++) {
                collectEdges(batch.arcs(), row, roots, edges);
            }
            return edges;
        });
        LaneComponents local = new LaneComponents(
                batch.lanes(), common, LaneEdges.coarsen(rest), row -> batch.vertices()[row], workers);
        return batch.isWhole() ? Step.finished(local::label) : new Merging(batch, local, workers);
    }

    private static void sample(Batch batch, int row, UnionFind common) {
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

    /** Rows with the same parent are connected, whatever other threads join meanwhile. */
    private static void joinCommon(Batch batch, int row, UnionFind common, int[] parents) {
        Arcs arcs = batch.arcs();
        long all = batch.allLanes();
        int own = parents[row];
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
            if (parents[arcs.ends()[arc]] != own && arcs.lanes()[arc] == all) {
                common.join(row, arcs.ends()[arc]);
            }
        }
    }

    private static void collectEdges(Arcs arcs, int row, int[] roots, LaneEdges edges) {
        int own = roots[row];
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
            if (roots[arcs.ends()[arc]] != own) {
                edges.add(own, roots[arcs.ends()[arc]], arcs.lanes()[arc]);
            }
        }
    }

    /** Makes one pass for the arcs common to all lanes, and one for the arcs that still join different sets. */
    @Override
    public Step stream(ArcStream arcs, WorkerPool workers) {
        Batch batch = arcs.batch();
        UnionFind common = new UnionFind(batch.rows());
        arcs.forEach((from, to, lanes, weight) -> {
            if (lanes == batch.allLanes()) {
                common.join(from, to);
            }
        });
        int[] roots = common.roots();
        UnionFind[] laneSets = new UnionFind[batch.lanes()];
        Arrays.setAll(laneSets, lane -> new UnionFind(common));
        arcs.forEach((from, to, lanes, weight) -> {
            for (long left = roots[from] == roots[to] ? 0 : lanes; left != 0; left &= left - 1) {
                laneSets[Long.numberOfTrailingZeros(left)].join(from, to);
            }
        });
        int[][] labels = Arrays.stream(laneSets).map(UnionFind::roots).toArray(int[][]::new);
        return Step.finished((row, lane) -> labels[lane][row]);
    }

    private static final class Merging extends PartitionStep {
        private LaneComponents components;
        /** Whether the nodes of the components are vertex numbers rather than rows. */
        private boolean merged;
        /** Partitions at multiples of this hold edges that the root still lacks; 0 once it has sent the result. */
        private long spacing = 1;

        Merging(Batch batch, LaneComponents local, WorkerPool workers) {
            super(batch, workers);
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
                    sendToOwners(outbox);
                }
                spacing = 0;
            } else {
                int parent = (int) (own.index() - own.index() % (spacing * FAN_IN));
                if (own.index() % spacing == 0 && parent != own.index()) {
                    forEachEdge(sender(outbox, parent));
                }
                spacing *= FAN_IN;
            }
            return batch.allLanes();
        }

        private void merge(Inbox inbox, boolean withOwn) {
            UnionFind common = new UnionFind(batch.rowOf().length);
            LaneEdges rest = new LaneEdges();
            LaneEdges.Visitor take = (a, b, lanes) -> {
                if (lanes == batch.allLanes()) {
                    common.join(a, b);
                } else {
                    rest.add(a, b, lanes);
                }
            };
            if (withOwn) {
                forEachEdge(take);
            }
            inbox.forEachEntry((vertex, lanes, in) -> take.visit(vertex, in.getInt(), lanes));
            components = new LaneComponents(batch.lanes(), common, List.of(rest), vertex -> vertex, workers);
            merged = true;
        }

        /** Sends each owner the edges of its vertices, and those of the smallest vertex of each cluster they reach. */
        private void sendToOwners(Outbox outbox) {
            int[] bounds = batch.partition().bounds();
            for (int owner : batch.others()) {
                LaneEdges.Visitor send = sender(outbox, owner);
                BitSet beyond = new BitSet();
                for (int vertex = bounds[owner]; vertex < bounds[owner + 1]; vertex++) {
                    components.forEachEdge(vertex, (a, b, lanes) -> {
                        send.visit(a, b, lanes);
                        beyond.set(b, b < bounds[owner]);
                    });
                }
                beyond.stream().forEach(vertex -> components.forEachEdge(vertex, send));
            }
        }

        private static LaneEdges.Visitor sender(Outbox outbox, int partition) {
            return (a, b, lanes) ->
                    outbox.entry(partition, a, lanes, Integer.BYTES).putInt(b);
        }

        private void forEachEdge(LaneEdges.Visitor visitor) {
            for (int node = 0; node < (merged ? batch.rowOf().length : batch.rows()); node++) {
                components.forEachEdge(node, visitor);
            }
        }

        @Override
        public double value(int row, int lane) {
            return components.label(batch.vertices()[row], lane);
        }
    }
}
