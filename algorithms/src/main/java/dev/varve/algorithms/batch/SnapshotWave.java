package dev.varve.algorithms.batch;

import dev.varve.state.internal.replay.SpanCounts;
import dev.varve.state.internal.replay.Spans;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The edges of some consecutive snapshots, each snapshot's in a range of its own and in order of source. One pass over the
 * loaded edges fills it, and the next wave reuses its arrays.
 */
public final class SnapshotWave {
    private static final int EDGES_AT_ONCE = 512;

    final LoadedEdges loaded;
    final int[] sources;
    final int[] targets;
    final double @Nullable [] weights;

    private int first;

    /** Where each snapshot's edges start, and then where the last one's end. */
    private int[] starts = {};

    /** @param capacity at least the edges of the largest snapshot */
    public SnapshotWave(LoadedEdges loaded, int capacity) {
        this.loaded = loaded;
        // Fresh memory is slow to allocate, so the threads share that.
        List<Object> arrays =
                loaded.workers.map(3, i -> i == 0 ? new double[loaded.isWeighted() ? capacity : 0] : new int[capacity]);
        weights = loaded.isWeighted() ? (double[]) arrays.get(0) : null;
        sources = (int[]) arrays.get(1);
        targets = (int[]) arrays.get(2);
    }

    /** Fills the wave with snapshots from one on, and returns the index after the last. Where it can, all threads get as many. */
    public int fill(int from) {
        SpanCounts counts = loaded.counts();
        int to = from;
        for (long size = 0; to < counts.snapshots() && size + counts.overlapping(to, to + 1) <= sources.length; to++) {
            size += counts.overlapping(to, to + 1);
        }
        int threads = loaded.workers.threads();
        int stop = to < counts.snapshots() && to - from > threads ? to - (to - from) % threads : to;
        first = from;
        starts = new int[stop - from + 1];
        int[][] positions = new int[loaded.lists.size()][stop - from];
        for (int i = 0, next = 0; i < stop - from; starts[++i] = next) {
            for (int list = 0; list < positions.length; list++) {
                positions[list][i] = next;
                next += (int) loaded.lists.get(list).counts.overlapping(from + i, from + i + 1);
            }
        }
        loaded.workers.forEach(
                positions.length, list -> distribute(loaded.lists.get(list), stop, positions[list].clone()));
        return stop;
    }

    /** Where a snapshot's edges start; for the one after the last, where they end. */
    int start(int snapshot) {
        return starts[snapshot - first];
    }

    private void distribute(EdgeList list, int stop, int[] next) {
        int[] edges = new int[EDGES_AT_ONCE];
        int[] spans = new int[EDGES_AT_ONCE];
        for (EdgeList.Page page : list.pages) {
            for (int from = 0; from < page.size; from += EDGES_AT_ONCE) {
                int count = select(page, from, Math.min(page.size, from + EDGES_AT_ONCE), stop, edges, spans);
                place(page, edges, spans, count, next);
            }
        }
    }

    /** Lists the edges that the wave holds, with their spans counted from its first snapshot. Returns their number. */
    private int select(EdgeList.Page page, int from, int to, int stop, int[] edges, int[] spans) {
        int count = 0;
        for (int edge = from; edge < to; edge++) {
            int low = Spans.first(page.span(edge)) - first;
            int over = Spans.stop(page.span(edge)) - stop;
            low &= ~(low >> 31);
            int high = stop - first + (over & (over >> 31));
            edges[count] = edge;
            spans[count] = Spans.of(low, high);
            count += (low - high) >>> 31;
        }
        return count;
    }

    private void place(EdgeList.Page page, int[] edges, int[] spans, int count, int[] next) {
        for (int i = 0; i < count; i++) {
            int source = page.source(edges[i]);
            int target = page.target(edges[i]);
            double weight = page.weight(edges[i]);
            int snapshot = Spans.first(spans[i]);
            do {
                int at = next[snapshot]++;
                sources[at] = source;
                targets[at] = target;
                if (weights != null) {
                    weights[at] = weight;
                }
            } while (++snapshot < Spans.stop(spans[i]));
        }
    }
}
