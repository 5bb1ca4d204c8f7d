package dev.varve.state.internal.replay;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.ReadNeeds;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.view.Windows;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads up to {@link Spans#MAX_SNAPSHOTS} snapshots in one pass over the activities. With windows, it reads only their range of
 * time where it can. Threads may scan different regions at once.
 */
public final class SpanScan {
    private final NarrowedHistory history;
    private final Snapshots snapshots;
    private final SnapshotIndex index;
    private final Windows windows;
    private final @Nullable VertexFilter filter;
    private final Arc arc;
    private final ReadNeeds needs;
    private final long since;

    /** Each running scan has its own. */
    private final Queue<Presence> presences = new ConcurrentLinkedQueue<>();

    /** What counts as one arc. */
    public enum Arc {
        /** An ordered pair of vertices, whatever its labels and weights. */
        PAIR,
        /** An edge, without its weight. */
        EDGE,
        /** An edge with one weight. */
        WEIGHTED_EDGE
    }

    /** @param sortedTargets whether each source's arcs must come in order of target */
    SpanScan(NarrowedHistory history, Snapshots snapshots, Arc arc, boolean sortedTargets) {
        this.history = history;
        this.snapshots = snapshots;
        this.arc = arc;
        index = new SnapshotIndex(snapshots);
        windows = Windows.at(snapshots);
        filter = history.vertexFilter(windows);
        needs = new ReadNeeds(arc == Arc.WEIGHTED_EDGE && history.mayHaveWeights(), false, sortedTargets);
        since = snapshots.isWindowed() && history.windowsSuffice(needs.weights())
                ? snapshots.earliestWindowStart(0)
                : Long.MIN_VALUE;
    }

    /** Whether chunks have a column of weights. */
    public boolean isWeighted() {
        return needs.weights();
    }

    /** Whether {@link #presence} leaves out vertices that exist only as the ends of arcs, unless the scan marks them. */
    public boolean leavesOutEnds() {
        return snapshots.isWindowed();
    }

    /** @param sink the chunk is reused after each call */
    public void scan(Region region, Consumer<SpanChunk> sink) {
        scan(region, false, sink);
    }

    /** As {@link #scan}, and adds the ends of all arcs to the {@link #presence}. */
    public void scanMarkingEnds(Region region, Consumer<SpanChunk> sink) {
        scan(region, leavesOutEnds(), sink);
    }

    /**
     * Where each vertex exists according to the regions scanned so far. An edge makes both ends exist, so this is complete only
     * once all regions are scanned. Do not call it while a scan runs.
     */
    public Presence presence() {
        Presence all = takePresence();
        for (Presence part = presences.poll(); part != null; part = presences.poll()) {
            all.absorb(part);
        }
        presences.add(all);
        VertexFilter passing = filter;
        all.narrow(passing == null ? null : (vertex, base, count) -> lanesOf(passing.of(vertex), base, count));
        return all;
    }

    /** For at most 64 snapshots: the lanes whose time and window cover a moment. */
    public long covering(long time) {
        long[] lanes = {0};
        index.forEachOpen(
                index.from(time), snapshots.size(), time, (first, stop) -> lanes[0] |= Lanes.range(first, stop));
        return lanes[0];
    }

    private void scan(Region region, boolean marksEnds, Consumer<SpanChunk> sink) {
        Presence presence = takePresence();
        Consumer<SpanChunk> marking = !marksEnds
                ? sink
                : chunk -> {
                    markEnds(chunk, presence);
                    sink.accept(chunk);
                };
        SpanJoiner joiner = new SpanJoiner(snapshots.size(), arc == Arc.PAIR, needs.weights(), marking);
        history.replayInChunks(
                region.between(Math.max(since, region.since()), snapshots.last()),
                windows,
                needs,
                new Listener(joiner, presence));
        joiner.finish();
        presences.add(presence);
    }

    private static void markEnds(SpanChunk chunk, Presence presence) {
        for (int i = 0; i < chunk.size; i++) {
            presence.mark(chunk.src[i], Spans.first(chunk.span[i]), Spans.stop(chunk.span[i]));
            presence.mark(chunk.dst[i], Spans.first(chunk.span[i]), Spans.stop(chunk.span[i]));
        }
    }

    private long lanesOf(IntervalSet times, int base, int count) {
        long lanes = 0;
        for (int i = 0; i < times.bounds().length; i += 2) {
            lanes |= Spans.lanes(
                    Spans.of(index.from(times.bounds()[i]), index.from(times.bounds()[i + 1])), base, count);
        }
        return lanes;
    }

    private Presence takePresence() {
        Presence spare = presences.poll();
        return spare != null
                ? spare
                : new Presence(history.history().segments().vertices().size(), snapshots.size());
    }

    /** Turns intervals of time into spans of snapshots. */
    private final class Listener implements ChunkListener {
        private final SpanJoiner joiner;
        private final Presence presence;
        private final int[] firsts = new int[IntervalChunk.CAPACITY];
        private final int[] stops = new int[IntervalChunk.CAPACITY];
        private final int[] kept = new int[IntervalChunk.CAPACITY];
        private final int[] spans = new int[IntervalChunk.CAPACITY];

        Listener(SpanJoiner joiner, Presence presence) {
            this.joiner = joiner;
            this.presence = presence;
        }

        @Override
        public void edges(IntervalChunk intervals, boolean impliesEnds) {
            locate(intervals.from, intervals.size, firsts);
            locate(intervals.until, intervals.size, stops);
            if (snapshots.isWindowed()) {
                expire(intervals.addedAt, intervals.size);
            } else if (impliesEnds) {
                presence.markLasting(intervals.src, firsts, intervals.size);
                presence.markLasting(intervals.dst, firsts, intervals.size);
            }
            if (index.isRegular()) {
                joiner.add(intervals, kept, spans, select(intervals.size));
                return;
            }
            for (int i = 0; i < intervals.size; i++) {
                kept[0] = i;
                index.forEachOpen(firsts[i], stops[i], intervals.addedAt[i], (first, stop) -> {
                    spans[0] = Spans.of(first, stop);
                    joiner.add(intervals, kept, spans, 1);
                });
            }
        }

        @Override
        public void leftOut(EdgeInterval edge) {
            if (snapshots.isWindowed()) {
                index.forEachOpen(index.from(edge.from), index.from(edge.until), edge.addedAt, (first, stop) -> {
                    presence.mark(edge.src, first, stop);
                    presence.mark(edge.dst, first, stop);
                });
            }
        }

        /** In a window, an edge makes its ends exist only while it is in the window itself. */
        @Override
        public void exists(int vertex, ActivityCursor addition, @Nullable OrderKey removal) {
            if (snapshots.isWindowed() && addition.dst() >= 0) {
                return;
            }
            int first = index.from(addition.time());
            int stop = removal == null ? snapshots.size() : index.from(removal.time());
            if (snapshots.isWindowed()) {
                index.forEachOpen(first, stop, addition.time(), (from, to) -> presence.mark(vertex, from, to));
            } else {
                presence.mark(vertex, first, stop);
            }
        }

        private void locate(long[] times, int count, int[] into) {
            for (int i = 0; i < count; i++) {
                into[i] = index.from(times[i]);
            }
        }

        private void expire(long[] addedAt, int count) {
            for (int i = 0; i < count; i++) {
                int excess = stops[i] - index.expiry(addedAt[i]);
                stops[i] -= excess & ~(excess >> 31);
            }
        }

        /** Lists the intervals that any snapshot holds, and returns their number. */
        private int select(int count) {
            int size = 0;
            for (int i = 0; i < count; i++) {
                kept[size] = i;
                spans[size] = Spans.of(firsts[i], stops[i]);
                size += (firsts[i] - stops[i]) >>> 31;
            }
            return size;
        }
    }
}
