package dev.varve.algorithms.batch;

import dev.varve.state.internal.replay.SpanChunk;
import dev.varve.state.internal.replay.SpanCounts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Edges with their {@link Spans} of snapshots, in order of source. They are stored in pages, so the list grows without copying. */
final class EdgeList {
    /** A page of this many edges takes 8 MB, and the garbage collector does not copy so large an array. */
    static final int MAX_PAGE = (1 << 21) / 3 - 8;

    private static final int MIN_PAGE = 1 << 10;

    final List<Page> pages = new ArrayList<>();
    final SpanCounts counts;
    private final int maxPage;

    /** An arc's spans all lie in one page. */
    static final class Page {
        /** For each edge its source, its target and its span. */
        final int[] edges;

        /** Null while all weights are 1. */
        double @Nullable [] weights;

        /** In a layout that {@link ArcLayout#isHistory is a history}, the lanes of each arc, in place of its span. */
        long @Nullable [] lanes;

        int size;

        Page(int capacity) {
            edges = new int[3 * capacity];
        }

        int capacity() {
            return edges.length / 3;
        }

        int source(int edge) {
            return edges[3 * edge];
        }

        int target(int edge) {
            return edges[3 * edge + 1];
        }

        int span(int edge) {
            return edges[3 * edge + 2];
        }

        double weight(int edge) {
            return weights == null ? 1 : weights[edge];
        }

        /** The first edge after this one that has another source, or the size. */
        int endOfSource(int edge) {
            int end = edge + 1;
            while (end < size && source(end) == source(edge)) {
                end++;
            }
            return end;
        }

        private double[] weights() {
            if (weights == null) {
                weights = new double[capacity()];
                Arrays.fill(weights, 0, size, 1);
            }
            return weights;
        }
    }

    EdgeList(int snapshots, int maxPage) {
        counts = new SpanCounts(snapshots);
        this.maxPage = maxPage;
    }

    void add(SpanChunk chunk) {
        Page page = pageFor(chunk.size);
        if (chunk.weight != null && (page.weights != null || !areOnes(chunk.weight, chunk.size))) {
            System.arraycopy(chunk.weight, 0, page.weights(), page.size, chunk.size);
        }
        interleave(chunk, page.edges, 3 * page.size);
        page.size += chunk.size;
        counts.add(chunk);
    }

    /** Adds an arc of a history. */
    void add(int source, int target, long lanes, double weight) {
        Page page = pageFor(1);
        page.lanes = page.lanes == null ? new long[page.capacity()] : page.lanes;
        page.edges[3 * page.size] = source;
        page.edges[3 * page.size + 1] = target;
        page.lanes[page.size] = lanes;
        page.weights()[page.size] = weight;
        page.size++;
        counts.addEverywhere(1);
    }

    private static void interleave(SpanChunk chunk, int[] edges, int at) {
        for (int i = 0; i < chunk.size; i++) {
            edges[at + 3 * i] = chunk.src[i];
            edges[at + 3 * i + 1] = chunk.dst[i];
            edges[at + 3 * i + 2] = chunk.span[i];
        }
    }

    private static boolean areOnes(double[] weights, int count) {
        for (int i = 0; i < count; i++) {
            if (weights[i] != 1) {
                return false;
            }
        }
        return true;
    }

    private Page pageFor(int more) {
        Page last = pages.isEmpty() ? null : pages.get(pages.size() - 1);
        if (last == null || last.size + more > last.capacity()) {
            int wanted = last == null ? MIN_PAGE : 8 * last.capacity();
            last = new Page(Math.max(more, Math.min(maxPage, wanted)));
            pages.add(last);
        }
        return last;
    }
}
