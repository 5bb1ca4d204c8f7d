package dev.varve.algorithms.batch;

import dev.varve.state.internal.segment.RowSorter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Edges in scan order, grouped by source. They are stored in pages, so the list grows without copying. */
final class EdgeList {
    private static final int MIN_PAGE = 1 << 8;
    /** Arrays this large get heap regions of their own, which the garbage collector does not copy. */
    private static final int MAX_PAGE = 1 << 21;
    /** Subtracted from each page's capacity, so that the array header does not spill into another heap region. */
    private static final int HEADER = 8;

    final List<Page> pages = new ArrayList<>();

    private final boolean weighted;
    private final ArcBudget budget;
    private Page last = new Page(0);
    private int lastSource = -1;

    static final class Page {
        /** For each run of edges with one source: the source, then the index of the first edge. */
        private final IntArrayList runs = new IntArrayList();

        final int[] targets;
        final long[] lanes;
        /** Null while all weights are 1. */
        double @Nullable [] weights;

        int size;

        Page(int capacity) {
            targets = new int[capacity];
            lanes = new long[capacity];
        }

        int runs() {
            return runs.size() / 2;
        }

        int source(int run) {
            return runs.getInt(2 * run);
        }

        /** The first edge of a run. For the run after the last, the page's size. */
        int start(int run) {
            return run < runs() ? runs.getInt(2 * run + 1) : size;
        }

        double weight(int edge) {
            return weights == null ? 1 : weights[edge];
        }
    }

    EdgeList(boolean weighted, ArcBudget budget) {
        this.weighted = weighted;
        this.budget = budget;
    }

    /** In an unweighted list, an edge with the same ends as the previous one is merged into it. */
    void add(int source, int target, long lanes, double weight) {
        if (!weighted && source == lastSource && last.targets[last.size - 1] == target) {
            last.lanes[last.size - 1] |= lanes;
            return;
        }
        if (last.size == last.targets.length) {
            addPage();
        }
        Page page = last;
        if (source != lastSource) {
            lastSource = source;
            page.runs.add(source);
            page.runs.add(page.size);
        }
        if (weighted && (weight != 1 || page.weights != null)) {
            weightsOf(page)[page.size] = weight;
        }
        page.targets[page.size] = target;
        page.lanes[page.size++] = lanes;
    }

    /** All runs, sorted by a key of their source. Each has its page in the high 32 bits and its index in the low. */
    long[] runsBy(IntUnaryOperator key) {
        int count = pages.stream().mapToInt(Page::runs).sum();
        long[] runs = new long[count];
        int[] keys = new int[count];
        for (int index = 0, next = 0; index < pages.size(); index++) {
            Page page = pages.get(index);
            for (int run = 0; run < page.runs(); run++, next++) {
                runs[next] = (long) index << Integer.SIZE | run;
                keys[next] = key.applyAsInt(page.source(run));
            }
        }
        return Arrays.stream(RowSorter.sort(RowSorter.identity(count), keys))
                .mapToLong(i -> runs[i])
                .toArray();
    }

    private static double[] weightsOf(Page page) {
        if (page.weights == null) {
            page.weights = new double[page.targets.length];
            Arrays.fill(page.weights, 0, page.size, 1);
        }
        return page.weights;
    }

    private void addPage() {
        int wanted = Math.min(MAX_PAGE, Math.max(MIN_PAGE, 4 * (last.size + HEADER))) - HEADER;
        last = new Page(budget.reserve(wanted));
        pages.add(last);
        lastSource = -1;
    }
}
