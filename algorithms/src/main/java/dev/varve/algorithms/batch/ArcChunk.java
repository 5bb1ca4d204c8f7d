package dev.varve.algorithms.batch;

import dev.varve.state.internal.replay.Spans;
import org.jspecify.annotations.Nullable;

/** A few of a list's arcs that some consecutive snapshots hold, as parallel arrays. It is reused for chunk after chunk. */
final class ArcChunk {
    private static final int EDGES = 512;

    final int[] sources = new int[EDGES + 1];
    final int[] targets = new int[EDGES + 1];
    final long[] lanes = new long[EDGES + 1];

    /** Each arc's index in the page. */
    private final int[] edges = new int[EDGES + 1];

    private EdgeList.Page page = new EdgeList.Page(0);
    int size;

    /** For each snapshot, the lanes from it on; null if the arcs keep their spans. */
    private final long @Nullable [] later;

    private ArcChunk(long @Nullable [] later) {
        this.later = later;
    }

    /** For the batch of {@code count} snapshots that starts at {@code base}. */
    static ArcChunk ofLanes(int snapshots, int base, int count) {
        long[] later = new long[snapshots + 1];
        for (int snapshot = 0; snapshot < base + count; snapshot++) {
            later[snapshot] = Spans.lanes(Spans.of(snapshot, snapshots), base, count);
        }
        return new ArcChunk(later);
    }

    /** Each span is an arc of its own, and stands in the place of its lanes. */
    static ArcChunk ofSpans() {
        return new ArcChunk(null);
    }

    double weight(int arc) {
        return page.weight(edges[arc]);
    }

    /** Fills the chunk with the arcs of a list, and runs an action each time. */
    void forEach(EdgeList list, Runnable action) {
        for (EdgeList.Page next : list.pages) {
            page = next;
            for (int from = 0, to; from < page.size; from = to) {
                to = Math.min(page.size, from + EDGES);
                if (later == null || page.lanes != null) {
                    copy(from, to);
                } else {
                    while (to < page.size && Spans.continuesArc(page.span(to))) {
                        to++;
                    }
                    join(from, to, later);
                }
                action.run();
            }
        }
    }

    private void copy(int from, int to) {
        long[] given = page.lanes;
        size = to - from;
        for (int i = 0; i < size; i++) {
            sources[i] = page.source(from + i);
            targets[i] = page.target(from + i);
            lanes[i] = given == null ? page.span(from + i) : given[from + i];
            edges[i] = from + i;
        }
    }

    /** Joins the spans of each arc, and leaves out the arcs that no lane holds. */
    private void join(int from, int to, long[] lanesFrom) {
        int count = 0;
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
}
