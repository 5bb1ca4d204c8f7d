package dev.varve.state.internal.replay;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Reads a batch of snapshots in one pass over the activities. Threads may scan different regions at once. */
public final class BatchScan {
    private final History history;
    private final Lanes lanes;
    private final IntPredicate labels;
    private final long until;
    /** What scans have found of where vertices exist. Each running scan has an array to itself. */
    private final Queue<long[]> findings = new ConcurrentLinkedQueue<>();

    BatchScan(History history, Snapshots batch, IntPredicate labels) {
        this.history = history;
        this.labels = labels;
        lanes = new Lanes(batch);
        until = batch.last();
    }

    /**
     * For each vertex, the lanes in which it exists by the evidence of the regions scanned so far. An edge makes both
     * of its ends exist, so only all regions together tell the whole. Not while a scan runs.
     */
    public long[] presence() {
        long[] all = takeFindings();
        for (long[] part = findings.poll(); part != null; part = findings.poll()) {
            for (int vertex = 0; vertex < all.length; vertex++) {
                all[vertex] |= part[vertex];
            }
        }
        findings.add(all);
        return all;
    }

    public void scan(Region region, EdgeSink sink) {
        Masks masks = new Masks(sink, new Marks(takeFindings()));
        history.replay(region.upTo(until), labels, masks);
        masks.report();
        findings.add(masks.presence.flush());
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

    private long[] takeFindings() {
        long[] spare = findings.poll();
        return spare != null ? spare : new long[history.segments().vertices().size()];
    }

    /** Gathers marks and makes them in one loop, in which the processor waits for many far vertices at once. */
    private static final class Marks {
        private static final int BUFFER = 512;

        private final long[] presence;
        private final int[] vertices = new int[BUFFER];
        private final long[] lanes = new long[BUFFER];
        private int count;

        Marks(long[] presence) {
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

    /** Turns stretches of time into lanes, and joins an edge's stretches that have one weight. */
    private final class Masks implements ReplayListener {
        private final EdgeSink sink;
        private final Marks presence;
        private int src;
        private int dst;
        private int label;
        private double weight;
        private long held;

        Masks(EdgeSink sink, Marks presence) {
            this.sink = sink;
            this.presence = presence;
        }

        @Override
        public void edge(EdgeInterval life) {
            long holders = lanes.from(life.from)
                    & lanes.openAt(life.addedAt)
                    & (life.until == EdgeInterval.OPEN ? -1 : ~lanes.from(life.until));
            if (holders == 0) {
                return;
            }
            if (life.src != src || life.dst != dst || life.label != label || Double.compare(life.weight, weight) != 0) {
                report();
                src = life.src;
                dst = life.dst;
                label = life.label;
                weight = life.weight;
            }
            held |= holders;
        }

        @Override
        public void exists(int vertex, ActivityCursor addition, @Nullable OrderKey removal) {
            // In a window, an edge makes its ends exist only while it is there itself.
            if (addition.dst() < 0 || !lanes.windowed()) {
                presence.mark(vertex, covering(addition.time()) & (removal == null ? -1 : ~lanes.from(removal.time())));
            }
        }

        void report() {
            if (held != 0) {
                if (lanes.windowed()) {
                    presence.mark(src, held);
                    presence.mark(dst, held);
                }
                sink.accept(src, dst, label, held, weight);
                held = 0;
            }
        }
    }
}
