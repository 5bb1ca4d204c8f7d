package dev.varve.algorithms.library.components;

import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.segment.RowSorter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * The connected components of some nodes in every lane, each labelled by its least name.
 *
 * <p>What is connected in all lanes is contracted once, into clusters. Then the same is done for each half of the lanes
 * with the links that still join anything, and so on down to single lanes. Only the clusters that such links touch
 * take part in that, and in a growing graph they are few.
 */
final class LaneComponents {
    /** Links with no more lanes than this, on average, are joined in each. */
    private static final int BRIEF_LANES = 4;
    /** One in so many is looked at to tell. */
    private static final int SAMPLED_LINKS = 64;

    private final int lanes;
    private final WorkerPool workers;
    private final IntUnaryOperator names;
    /** The root of each node's cluster. */
    private final int[] roots;
    /** For each root, the least name in its cluster. */
    private final int[] least;
    /** For each root, its number among the clusters that links touch, or -1. */
    private final int[] numbers;

    private final IntArrayList touched = new IntArrayList();
    /** For each lane, the label of each touched cluster. */
    private final int[][] labels;

    /**
     * @param common joins what is connected in all lanes
     * @param rest the other links, a list for each task; they are spoilt
     */
    LaneComponents(int lanes, UnionFind common, List<LaneEdges> rest, IntUnaryOperator names, WorkerPool workers) {
        this.lanes = lanes;
        this.workers = workers;
        this.names = names;
        roots = common.roots();
        least = new int[roots.length];
        numbers = new int[roots.length];
        Arrays.fill(least, Integer.MAX_VALUE);
        Arrays.fill(numbers, -1);
        for (int node = 0; node < roots.length; node++) {
            least[roots[node]] = Math.min(least[roots[node]], names.applyAsInt(node));
        }
        workers.forEach(rest.size(), task -> touch(rest.get(task)));
        numberByName();
        workers.forEach(rest.size(), task -> renumber(rest.get(task)));
        labels = new int[lanes][];
        split(0, lanes, rest, new UnionFind(touched.size()));
    }

    int label(int node, int lane) {
        int root = roots[node];
        return numbers[root] < 0 ? least[root] : labels[lane][numbers[root]];
    }

    /** Gives few links between names that make the same components: about one for each node. */
    void forEachLink(int node, LaneEdges.Visitor visitor) {
        int name = names.applyAsInt(node);
        int root = roots[node];
        if (least[root] != name) {
            visitor.visit(name, least[root], Lanes.all(lanes));
        } else if (numbers[root] >= 0) {
            for (int first = 0, lane = 1; lane <= lanes; lane++) {
                int label = labels[first][numbers[root]];
                if (lane == lanes || labels[lane][numbers[root]] != label) {
                    if (label != name) {
                        visitor.visit(name, label, Lanes.all(lane) & ~Lanes.all(first));
                    }
                    first = lane;
                }
            }
        }
    }

    private void touch(LaneEdges links) {
        for (int i = 0; i < links.size(); i++) {
            touch(roots[links.one(i)]);
            touch(roots[links.other(i)]);
        }
    }

    /** Looks first, so that threads do not fight over a giant cluster's entry. */
    private void touch(int root) {
        if (numbers[root] != 0) {
            numbers[root] = 0;
        }
    }

    /** So that the root of a forest of clusters is the one with the least name. */
    private void numberByName() {
        IntArrayList found = new IntArrayList();
        for (int node = 0; node < numbers.length; node++) {
            if (numbers[node] == 0) {
                found.add(node);
            }
        }
        for (int root : RowSorter.sort(found.toIntArray(), least)) {
            numbers[root] = touched.size();
            touched.add(least[root]);
        }
    }

    private void renumber(LaneEdges links) {
        for (int i = 0; i < links.size(); i++) {
            links.renumber(i, numbers[roots[links.one(i)]], numbers[roots[links.other(i)]]);
        }
    }

    /** Finishes lanes {@code [from, to)}, given a forest of all that they have in common. */
    private void split(int from, int to, List<LaneEdges> links, UnionFind forest) {
        if (to - from == 1) {
            finish(from, forest);
        } else if (areBrief(links, Lanes.all(to) & ~Lanes.all(from))) {
            int lanesForEach = (to - from + workers.threads() - 1) / workers.threads();
            workers.forRanges(from, to, lanesForEach, (first, stop) -> joinLaneByLane(first, stop, links, forest));
        } else {
            contract(from, (from + to) / 2, links, new UnionFind(forest));
            contract((from + to) / 2, to, links, forest);
        }
    }

    /** As under a narrow window, where halving would only copy the links again and again. */
    private static boolean areBrief(List<LaneEdges> links, long range) {
        long excess = 0;
        for (LaneEdges some : links) {
            for (int i = 0; i < some.size(); i += SAMPLED_LINKS) {
                excess += Long.bitCount(some.lanes(i) & range) - BRIEF_LANES;
            }
        }
        return excess <= 0;
    }

    private void joinLaneByLane(int from, int to, List<LaneEdges> links, UnionFind common) {
        UnionFind[] forests = new UnionFind[to];
        for (int lane = from; lane < to; lane++) {
            forests[lane] = new UnionFind(common);
        }
        for (LaneEdges some : links) {
            joinEachLane(some, Lanes.all(to) & ~Lanes.all(from), forests);
        }
        for (int lane = from; lane < to; lane++) {
            finish(lane, forests[lane]);
        }
    }

    private static void joinEachLane(LaneEdges links, long range, UnionFind[] forests) {
        for (int i = 0; i < links.size(); i++) {
            for (long left = links.lanes(i) & range; left != 0; left &= left - 1) {
                forests[Long.numberOfTrailingZeros(left)].join(links.one(i), links.other(i));
            }
        }
    }

    private void finish(int lane, UnionFind forest) {
        int[] found = forest.roots();
        for (int cluster = 0; cluster < found.length; cluster++) {
            found[cluster] = touched.getInt(found[cluster]);
        }
        labels[lane] = found;
    }

    private void contract(int from, int to, List<LaneEdges> links, UnionFind forest) {
        long range = Lanes.all(to) & ~Lanes.all(from);
        workers.forEach(links.size(), task -> joinCommon(links.get(task), range, forest));
        int[] joined = forest.roots();
        int tasks = to - from == 1 ? 0 : links.size();
        split(
                from,
                to,
                LaneEdges.coarsen(workers.map(tasks, task -> remainder(links.get(task), range, joined))),
                forest);
    }

    private static void joinCommon(LaneEdges links, long range, UnionFind forest) {
        for (int i = 0; i < links.size(); i++) {
            if ((links.lanes(i) & range) == range) {
                forest.join(links.one(i), links.other(i));
            }
        }
    }

    private static LaneEdges remainder(LaneEdges links, long range, int[] joined) {
        LaneEdges kept = new LaneEdges();
        for (int i = 0; i < links.size(); i++) {
            if ((links.lanes(i) & range) != 0 && joined[links.one(i)] != joined[links.other(i)]) {
                kept.add(joined[links.one(i)], joined[links.other(i)], links.lanes(i));
            }
        }
        return kept;
    }
}
