package dev.varve.algorithms.batch;

import java.util.ArrayList;
import java.util.List;

/** Arcs in the order in which they were found, in pages, so that the list grows without copying. */
public final class ArcList {
    private static final int SMALLEST_PAGE = 1 << 6;
    private static final int LARGEST_PAGE = 1 << 15;

    private final boolean weighted;
    private final List<Page> pages = new ArrayList<>();
    private Page last = new Page(0, false);

    /** Receives arcs. */
    public interface Visitor {
        void visit(int from, int to, long lanes);
    }

    static final class Page {
        final int[] from;
        final int[] to;
        final long[] lanes;
        final double[] weights;
        int size;

        Page(int capacity, boolean weighted) {
            from = new int[capacity];
            to = new int[capacity];
            lanes = new long[capacity];
            weights = new double[weighted ? capacity : 0];
        }
    }

    public ArcList(boolean weighted) {
        this.weighted = weighted;
    }

    /** Without weights, an arc between the same two as the last is merged with it. */
    public void add(int from, int to, long lanes, double weight) {
        if (!weighted && last.size > 0 && last.to[last.size - 1] == to && last.from[last.size - 1] == from) {
            last.lanes[last.size - 1] |= lanes;
            return;
        }
        if (last.size == last.from.length) {
            last = new Page(Math.min(LARGEST_PAGE, Math.max(SMALLEST_PAGE, 2 * last.size)), weighted);
            pages.add(last);
        }
        if (weighted) {
            last.weights[last.size] = weight;
        }
        last.from[last.size] = from;
        last.to[last.size] = to;
        last.lanes[last.size++] = lanes;
    }

    public void forEach(Visitor visitor) {
        for (Page page : pages) {
            for (int i = 0; i < page.size; i++) {
                visitor.visit(page.from[i], page.to[i], page.lanes[i]);
            }
        }
    }

    List<Page> pages() {
        return pages;
    }
}
