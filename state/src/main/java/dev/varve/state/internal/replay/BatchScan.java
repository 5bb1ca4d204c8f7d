package dev.varve.state.internal.replay;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.view.Windows;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Reads a batch of snapshots in one pass over the activities. Threads may scan different regions at once. */
public final class BatchScan {
    private final NarrowedHistory history;
    private final Lanes lanes;
    private final Windows windows;
    private final long until;

    /** For each vertex, the lanes in which it passes the view; null if all do. */
    private final long @Nullable [] passing;
    /** For each vertex, the lanes in which scans have found it to exist. Each running scan has its own array. */
    private final Queue<long[]> presences = new ConcurrentLinkedQueue<>();

    BatchScan(NarrowedHistory history, Snapshots batch) {
        this.history = history;
        windows = Windows.at(batch);
        lanes = new Lanes(batch);
        until = batch.last();
        VertexFilter filter = history.vertexFilter(windows);
        passing = filter == null ? null : filter.masks(lanes);
    }

    /**
     * For each vertex, the lanes in which it exists according to the regions scanned so far. An edge makes both ends
     * exist, so this is complete only once all regions are scanned. Do not call it while a scan runs.
     */
    public long[] presence() {
        long[] all = takePresence();
        for (long[] part = presences.poll(); part != null; part = presences.poll()) {
            for (int vertex = 0; vertex < all.length; vertex++) {
                all[vertex] |= part[vertex];
            }
        }
        presences.add(all);
        if (passing == null) {
            return all;
        }
        // A copy, since a later scan marks the vertices that fail again.
        long[] kept = new long[all.length];
        for (int vertex = 0; vertex < all.length; vertex++) {
            kept[vertex] = all[vertex] & passing[vertex];
        }
        return kept;
    }

    public void scan(Region region, EdgeSink sink) {
        LaneMasker masks = new LaneMasker(sink, new PresenceBuffer(takePresence()));
        history.replayEdges(region.upTo(until), windows, masks);
        masks.report();
        presences.add(masks.presence.flush());
    }

    public void scanPairs(Region region, PairSink sink) {
        PairMerger pairs = new PairMerger(sink);
        scan(region, pairs);
        pairs.flush();
    }

    /** The lanes whose time and window cover a moment. */
    public long covering(long time) {
        return lanes.from(time) & lanes.openAt(time);
    }

    private long[] takePresence() {
        long[] spare = presences.poll();
        return spare != null
                ? spare
                : new long[history.history().segments().vertices().size()];
    }

    /** Buffers updates and applies them in one loop, so that their cache misses overlap. */
    private static final class PresenceBuffer {
        private static final int BUFFER = 512;

        private final long[] presence;
        private final int[] vertices = new int[BUFFER];
        private final long[] lanes = new long[BUFFER];
        private int count;

        PresenceBuffer(long[] presence) {
            this.presence = presence;
        }

        void mark(int vertex, long exists) {
            vertices[count] = vertex;
            lanes[count++] = exists;
            if (count == BUFFER) {
                flush();
            }
        }

        long[] flush() {
            for (int i = 0; i < count; i++) {
                presence[vertices[i]] |= lanes[i];
            }
            count = 0;
            return presence;
        }
    }

    /** Turns intervals into lane masks, and joins an edge's consecutive intervals of equal weight. */
    private final class LaneMasker implements ReplayListener {
        private final EdgeSink sink;
        private final PresenceBuffer presence;
        private int src;
        private int dst;
        private int label;
        private double weight;
        private long held;

        LaneMasker(EdgeSink sink, PresenceBuffer presence) {
            this.sink = sink;
            this.presence = presence;
        }

        @Override
        public void edge(EdgeInterval edge) {
            long holders = holders(edge);
            if (holders == 0) {
                return;
            }
            if (!edge.isSameEdge(src, dst, label) || Double.compare(edge.weight, weight) != 0) {
                report();
                src = edge.src;
                dst = edge.dst;
                label = edge.label;
                weight = edge.weight;
            }
            held |= holders;
        }

        @Override
        public void leftOut(EdgeInterval edge) {
            markEnds(edge.src, edge.dst, holders(edge));
        }

        @Override
        public void exists(int vertex, ActivityCursor addition, @Nullable OrderKey removal) {
            // In a window, an edge makes its ends exist only while it is in the window itself.
            if (addition.dst() < 0 || !lanes.windowed()) {
                presence.mark(vertex, covering(addition.time()) & (removal == null ? -1 : ~lanes.from(removal.time())));
            }
        }

        void report() {
            if (held != 0) {
                markEnds(src, dst, held);
                long kept = passing == null ? held : held & passing[src] & passing[dst];
                if (kept != 0) {
                    sink.accept(src, dst, label, kept, weight);
                }
                held = 0;
            }
        }

        private long holders(EdgeInterval edge) {
            long ended = edge.until == EdgeInterval.OPEN ? 0 : lanes.from(edge.until);
            return lanes.from(edge.from) & lanes.openAt(edge.addedAt) & ~ended;
        }

        private void markEnds(int source, int target, long holders) {
            if (lanes.windowed()) {
                presence.mark(source, holders);
                presence.mark(target, holders);
            }
        }
    }
}
