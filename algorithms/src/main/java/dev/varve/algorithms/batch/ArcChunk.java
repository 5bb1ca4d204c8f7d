package dev.varve.algorithms.batch;

import dev.varve.state.internal.replay.Spans;
import dev.varve.state.internal.segment.RowSorter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A few of the arcs that some consecutive snapshots hold, as parallel arrays. It is reused for chunk after chunk. */
final class ArcChunk {
    private static final int EDGES = 256;
    private static final int CAPACITY = 2 * EDGES + 1;

    final int[] sources = new int[CAPACITY];
    final int[] targets = new int[CAPACITY];
    final long[] lanes = new long[CAPACITY];

    /** Undefined unless the chunk is weighted. */
    final double[] weights = new double[CAPACITY];

    int size;

    /** Each arc's index in its page. */
    private final int[] edges = new int[CAPACITY];

    private final boolean weighted;

    /** For each snapshot, the lanes from it on; null if the arcs keep their spans. */
    private final long @Nullable [] later;

    private ArcChunk(long @Nullable [] later, boolean weighted) {
        this.later = later;
        this.weighted = weighted;
    }

    /** For the batch of {@code count} snapshots that starts at {@code base}. */
    static ArcChunk ofLanes(int snapshots, int base, int count, boolean weighted) {
        long[] later = new long[snapshots + 1];
        for (int snapshot = 0; snapshot < base + count; snapshot++) {
            later[snapshot] = Spans.lanes(Spans.of(snapshot, snapshots), base, count);
        }
        return new ArcChunk(later, weighted);
    }

    /** Each span is an arc of its own, and stands in the place of its lanes. */
    static ArcChunk ofSpans(boolean weighted) {
        return new ArcChunk(null, weighted);
    }

    /** Fills the chunk with the arcs of some pages, and runs an action each time. */
    void forEach(List<EdgeList.Page> pages, Runnable action) {
        for (EdgeList.Page page : pages) {
            append(page, 0, page.size, action);
        }
        flush(action);
    }

    /** As {@link #forEach}, in order of the rows of the sources. */
    void forEachByRow(List<EdgeList.Page> pages, int[] rowOf, Runnable action) {
        // For each run of edges with one source: its page, its first edge and its end.
        IntArrayList runs = new IntArrayList();
        IntArrayList rows = new IntArrayList();
        for (int page = 0; page < pages.size(); page++) {
            for (int from = 0; from < pages.get(page).size; ) {
                rows.add(rowOf[pages.get(page).source(from)]);
                runs.add(page);
                runs.add(from);
                from = pages.get(page).endOfSource(from);
                runs.add(from);
            }
        }
        int[] found = runs.elements();
        for (int run : RowSorter.sort(RowSorter.identity(rows.size()), rows.elements())) {
            append(pages.get(found[3 * run]), found[3 * run + 1], found[3 * run + 2], action);
        }
        flush(action);
    }

    private void append(EdgeList.Page page, int first, int stop, Runnable action) {
        for (int from = first, to; from < stop; from = to) {
            int before = size;
            to = Math.min(stop, from + EDGES);
            if (later == null || page.lanes != null) {
                copy(page, from, to);
            } else {
                while (to < stop && Spans.continuesArc(page.span(to))) {
                    to++;
                }
                join(page, from, to, later);
            }
            if (weighted) {
                copyWeights(page, before);
            }
            if (size >= EDGES) {
                flush(action);
            }
        }
    }

    private void flush(Runnable action) {
        action.run();
        size = 0;
    }

    private void copy(EdgeList.Page page, int from, int to) {
        long[] given = page.lanes;
        for (int edge = from, at = size; edge < to; edge++, at++) {
            sources[at] = page.source(edge);
            targets[at] = page.target(edge);
            lanes[at] = given == null ? page.span(edge) : given[edge];
            edges[at] = edge;
        }
        size += to - from;
    }

    /** Joins the spans of each arc, and leaves out the arcs that no lane holds. */
    private void join(EdgeList.Page page, int from, int to, long[] lanesFrom) {
        int count = size;
        long held = 0;
        for (int edge = from; edge < to; edge++) {
            int span = page.span(edge);
            held &= span >> 31;
            // An arc that goes on is written over its earlier self.
            count -= (int) ((held | -held) >>> 63);
            held |= lanesFrom[Spans.first(span)] & ~lanesFrom[Spans.stop(span)];
            sources[count] = page.source(edge);
            targets[count] = page.target(edge);
            lanes[count] = held;
            edges[count] = edge;
            count += (int) ((held | -held) >>> 63);
        }
        size = count;
    }

    private void copyWeights(EdgeList.Page page, int from) {
        for (int arc = from; arc < size; arc++) {
            weights[arc] = page.weight(edges[arc]);
        }
    }
}
