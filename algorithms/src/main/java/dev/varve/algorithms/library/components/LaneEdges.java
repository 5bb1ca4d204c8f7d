package dev.varve.algorithms.library.components;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/** Pairs of nodes that are connected in some lanes. */
final class LaneEdges {
    private static final int FEW = 1 << 18;

    /** For each link, both nodes and then the lanes. */
    private final LongArrayList words = new LongArrayList();

    /** Receives links. */
    interface Visitor {
        void visit(int a, int b, long lanes);
    }

    /** Only rows or vertices, which are never negative. */
    void add(int a, int b, long lanes) {
        words.add((long) a << Integer.SIZE | b);
        words.add(lanes);
    }

    int size() {
        return words.size() / 2;
    }

    int one(int link) {
        return (int) (words.getLong(2 * link) >>> Integer.SIZE);
    }

    int other(int link) {
        return (int) words.getLong(2 * link);
    }

    long lanes(int link) {
        return words.getLong(2 * link + 1);
    }

    /** Joins short lists, which are not worth a thread each. */
    static List<LaneEdges> coarsen(List<LaneEdges> lists) {
        List<LaneEdges> joined = new ArrayList<>();
        for (LaneEdges links : lists) {
            LaneEdges last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
            if (last != null && last.size() + links.size() <= FEW) {
                last.words.addElements(last.words.size(), links.words.elements(), 0, links.words.size());
            } else {
                joined.add(links);
            }
        }
        return joined;
    }

    void renumber(int link, int a, int b) {
        words.set(2 * link, (long) a << Integer.SIZE | b);
    }
}
