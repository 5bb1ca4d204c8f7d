package dev.varve.algorithms.library;

import it.unimi.dsi.fastutil.longs.LongArrayList;

/** Pairs of nodes that are connected in some lanes. */
final class Links {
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

    void renumber(int link, int a, int b) {
        words.set(2 * link, (long) a << Integer.SIZE | b);
    }
}
