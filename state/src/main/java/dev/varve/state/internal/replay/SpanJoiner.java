package dev.varve.state.internal.replay;

import java.util.function.Consumer;

/** Joins the spans of consecutive intervals into arcs, and passes them on in chunks. */
final class SpanJoiner {
    private final boolean byPair;
    private final Consumer<SpanChunk> sink;
    private final SpanChunk out;

    /** @param byPair whether an arc is a pair of vertices, or else an edge with one weight */
    SpanJoiner(int snapshots, boolean byPair, boolean weighted, Consumer<SpanChunk> sink) {
        this.byPair = byPair;
        this.sink = sink;
        // The last arc is held back, and has at most a span for every other snapshot.
        out = new SpanChunk(IntervalChunk.CAPACITY + snapshots / 2 + 2, weighted);
    }

    /** Adds the intervals at some indexes, each with its span. */
    void add(IntervalChunk intervals, int[] indexes, int[] spans, int count) {
        append(intervals, indexes, spans, count);
        int size = out.size;
        int lastArc = size - 1;
        while (lastArc > 0 && Spans.continuesArc(out.span[lastArc])) {
            lastArc--;
        }
        if (lastArc > 0) {
            out.size = lastArc;
            sink.accept(out);
            out.move(lastArc, size, 0);
            out.size = size - lastArc;
        }
    }

    void finish() {
        sink.accept(out);
    }

    private void append(IntervalChunk in, int[] indexes, int[] spans, int count) {
        double[] weights = out.weight;
        int size = out.size;
        int src = size == 0 ? -1 : out.src[size - 1];
        int dst = size == 0 ? -1 : out.dst[size - 1];
        for (int i = 0; i < count; i++) {
            int at = indexes[i];
            boolean samePair = ((in.src[at] ^ src) | (in.dst[at] ^ dst)) == 0;
            src = in.src[at];
            dst = in.dst[at];
            out.src[size] = src;
            out.dst[size] = dst;
            out.label[size] = in.label[at];
            out.span[size] = spans[i];
            if (weights != null) {
                weights[size] = in.weight[at];
            }
            size = samePair ? join(size) : size + 1;
        }
        out.size = size;
    }

    /** Joins an entry to the arc before it, if it belongs there, and returns the new size. */
    private int join(int at) {
        int before = out.span[at - 1];
        int span = out.span[at];
        if (!byPair
                && (out.label[at] != out.label[at - 1] || Double.compare(out.weight(at), out.weight(at - 1)) != 0)) {
            return at + 1;
        } else if (Spans.first(span) == Spans.stop(before)) {
            out.span[at - 1] = (before & Spans.SAME_ARC) | Spans.of(Spans.first(before), Spans.stop(span));
            return at;
        } else if (Spans.first(span) > Spans.stop(before)) {
            out.span[at] |= Spans.SAME_ARC;
            return at + 1;
        }
        return unite(at);
    }

    /** Unites a span of another label with the spans of its pair, which lie before it. Returns the new size. */
    private int unite(int at) {
        int[] spans = out.span;
        int first = Spans.first(spans[at]);
        int stop = Spans.stop(spans[at]);
        int start = at - 1;
        while (Spans.continuesArc(spans[start])) {
            start--;
        }
        int low = start;
        while (Spans.stop(spans[low]) < first) {
            low++;
        }
        int high = low;
        for (; high < at && Spans.first(spans[high]) <= stop; high++) {
            first = Math.min(first, Spans.first(spans[high]));
            stop = Math.max(stop, Spans.stop(spans[high]));
        }
        System.arraycopy(spans, high, spans, low + 1, at - high);
        spans[low] = Spans.of(first, stop);
        int size = low + 1 + at - high;
        for (int i = start + 1; i < size; i++) {
            spans[i] |= Spans.SAME_ARC;
        }
        return size;
    }
}
