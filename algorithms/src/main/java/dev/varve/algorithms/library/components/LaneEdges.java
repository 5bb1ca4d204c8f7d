package dev.varve.algorithms.library.components;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/** Pairs of nodes that are connected in some lanes. */
final class LaneEdges {
    private static final int MAX_MERGED_SIZE = 1 << 18;

    /** Two words per edge: both nodes, then the lanes. */
    private final LongArrayList words = new LongArrayList();

    interface Visitor {
        void visit(int a, int b, long lanes);
    }

    /** The nodes must not be negative. */
    void add(int a, int b, long lanes) {
        words.add((long) a << Integer.SIZE | b);
        words.add(lanes);
    }

    int size() {
        return words.size() / 2;
    }

    int one(int edge) {
        return (int) (words.getLong(2 * edge) >>> Integer.SIZE);
    }

    int other(int edge) {
        return (int) words.getLong(2 * edge);
    }

    long lanes(int edge) {
        return words.getLong(2 * edge + 1);
    }

    /** Merges short lists, which are not worth a task each. */
    static List<LaneEdges> coarsen(List<LaneEdges> lists) {
        List<LaneEdges> joined = new ArrayList<>();
        for (LaneEdges edges : lists) {
            LaneEdges last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
            if (last != null && last.size() + edges.size() <= MAX_MERGED_SIZE) {
                last.words.addElements(last.words.size(), edges.words.elements(), 0, edges.words.size());
            } else {
                joined.add(edges);
            }
        }
        return joined;
    }

    void renumber(int edge, int a, int b) {
        words.set(2 * edge, (long) a << Integer.SIZE | b);
    }
}
