package dev.varve.algorithms.library.components;

import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.segment.RowSorter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * The connected components of some nodes in every lane, each labelled by the smallest name in it.
 *
 * <p>Nodes that are connected in all lanes are contracted once, into clusters. The same is then done for each half of
 * the lanes, with the edges that still join different clusters, and so on down to single lanes. Only the clusters that
 * such edges touch take part, and in a growing graph they are few.
 */
final class LaneComponents {
    /** Edges that are in at most this many lanes on average are joined lane by lane. */
    private static final int FEW_LANES = 4;
    /** The average is estimated from one in this many edges. */
    private static final int SAMPLE_STRIDE = 64;

    private final int lanes;
    private final WorkerPool workers;
    private final IntUnaryOperator names;
    /** The root of each node's cluster. */
    private final int[] roots;
    /** For each root, the smallest name in its cluster. */
    private final int[] minNames;
    /** For each root, its index among the clusters that edges touch, or -1. */
    private final int[] numbers;

    private final IntArrayList touched = new IntArrayList();
    /** For each lane, the label of each touched cluster. */
    private final int[][] labels;

    /**
     * @param common the sets of nodes that are connected in all lanes
     * @param rest the other edges, one list per task; the lists are overwritten
     */
    LaneComponents(int lanes, UnionFind common, List<LaneEdges> rest, IntUnaryOperator names, WorkerPool workers) {
        this.lanes = lanes;
        this.workers = workers;
        this.names = names;
        roots = common.roots();
        minNames = new int[roots.length];
        numbers = new int[roots.length];
        Arrays.fill(minNames, Integer.MAX_VALUE);
        Arrays.fill(numbers, -1);
        for (int node = 0; node < roots.length; node++) {
            minNames[roots[node]] = Math.min(minNames[roots[node]], names.applyAsInt(node));
        }
        workers.forEach(rest.size(), task -> touch(rest.get(task)));
        numberByName();
        workers.forEach(rest.size(), task -> renumber(rest.get(task)));
        labels = new int[lanes][];
        split(0, lanes, rest, new UnionFind(touched.size()));
    }

    int label(int node, int lane) {
        int root = roots[node];
        return numbers[root] < 0 ? minNames[root] : labels[lane][numbers[root]];
    }

    /** Visits a node's part of a sparse graph on names with the same components: about one edge per node. */
    void forEachEdge(int node, LaneEdges.Visitor visitor) {
        int name = names.applyAsInt(node);
        int root = roots[node];
        if (minNames[root] != name) {
            visitor.visit(name, minNames[root], Lanes.all(lanes));
        } else if (numbers[root] >= 0) {
            for (int first = 0, lane = 1; lane <= lanes; lane++) {
                int label = labels[first][numbers[root]];
                if (lane == lanes || labels[lane][numbers[root]] != label) {
                    if (label != name) {
                        visitor.visit(name, label, Lanes.range(first, lane));
                    }
                    first = lane;
                }
            }
        }
    }

    private void touch(LaneEdges edges) {
        for (int i = 0; i < edges.size(); i++) {
            touch(roots[edges.one(i)]);
            touch(roots[edges.other(i)]);
        }
    }

    /** Reads before writing, so that threads do not contend for a giant cluster's entry. */
    private void touch(int root) {
        if (numbers[root] != 0) {
            numbers[root] = 0;
        }
    }

    /** Numbers the touched clusters in order of name, so that a union-find root has the smallest name in its set. */
    private void numberByName() {
        IntArrayList found = new IntArrayList();
        for (int node = 0; node < numbers.length; node++) {
            if (numbers[node] == 0) {
                found.add(node);
            }
        }
        for (int root : RowSorter.sort(found.toIntArray(), minNames)) {
            numbers[root] = touched.size();
            touched.add(minNames[root]);
        }
    }

    private void renumber(LaneEdges edges) {
        for (int i = 0; i < edges.size(); i++) {
            edges.renumber(i, numbers[roots[edges.one(i)]], numbers[roots[edges.other(i)]]);
        }
    }

    /** Labels lanes {@code [from, to)}, given the sets that are connected in all of them. */
    private void split(int from, int to, List<LaneEdges> edges, UnionFind sets) {
        if (to - from == 1) {
            finish(from, sets);
        } else if (haveFewLanes(edges, Lanes.range(from, to))) {
            int lanesPerThread = (to - from + workers.threads() - 1) / workers.threads();
            workers.forRanges(from, to, lanesPerThread, (first, stop) -> joinLaneByLane(first, stop, edges, sets));
        } else {
            contract(from, (from + to) / 2, edges, new UnionFind(sets));
            contract((from + to) / 2, to, edges, sets);
        }
    }

    /** Whether edges are in few lanes each, as with a narrow window. Halving would then only copy them repeatedly. */
    private static boolean haveFewLanes(List<LaneEdges> edges, long range) {
        long excess = 0;
        for (LaneEdges some : edges) {
            for (int i = 0; i < some.size(); i += SAMPLE_STRIDE) {
                excess += Long.bitCount(some.lanes(i) & range) - FEW_LANES;
            }
        }
        return excess <= 0;
    }

    private void joinLaneByLane(int from, int to, List<LaneEdges> edges, UnionFind common) {
        UnionFind[] laneSets = new UnionFind[to];
        for (int lane = from; lane < to; lane++) {
            laneSets[lane] = new UnionFind(common);
        }
        for (LaneEdges some : edges) {
            joinEachLane(some, Lanes.range(from, to), laneSets);
        }
        for (int lane = from; lane < to; lane++) {
            finish(lane, laneSets[lane]);
        }
    }

    private static void joinEachLane(LaneEdges edges, long range, UnionFind[] laneSets) {
        for (int i = 0; i < edges.size(); i++) {
            for (long left = edges.lanes(i) & range; left != 0; left &= left - 1) {
                laneSets[Long.numberOfTrailingZeros(left)].join(edges.one(i), edges.other(i));
            }
        }
    }

    private void finish(int lane, UnionFind sets) {
        int[] found = sets.roots();
        for (int cluster = 0; cluster < found.length; cluster++) {
            found[cluster] = touched.getInt(found[cluster]);
        }
        labels[lane] = found;
    }

    private void contract(int from, int to, List<LaneEdges> edges, UnionFind sets) {
        long range = Lanes.range(from, to);
        workers.forEach(edges.size(), task -> joinCommon(edges.get(task), range, sets));
        int[] joined = sets.roots();
        int tasks = to - from == 1 ? 0 : edges.size();
        List<LaneEdges> rest = workers.map(tasks, task -> remainder(edges.get(task), range, joined));
        split(from, to, LaneEdges.coarsen(rest), sets);
    }

    private static void joinCommon(LaneEdges edges, long range, UnionFind sets) {
        for (int i = 0; i < edges.size(); i++) {
            if ((edges.lanes(i) & range) == range) {
                sets.join(edges.one(i), edges.other(i));
            }
        }
    }

    private static LaneEdges remainder(LaneEdges edges, long range, int[] joined) {
        LaneEdges kept = new LaneEdges();
        for (int i = 0; i < edges.size(); i++) {
            if ((edges.lanes(i) & range) != 0 && joined[edges.one(i)] != joined[edges.other(i)]) {
                kept.add(joined[edges.one(i)], joined[edges.other(i)], edges.lanes(i));
            }
        }
        return kept;
    }
}
