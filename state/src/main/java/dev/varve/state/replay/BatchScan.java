package dev.varve.state.replay;

import dev.varve.schemas.Snapshots;
import dev.varve.state.segment.ActivityCursor;
import dev.varve.state.segment.Region;
import dev.varve.state.segment.Turn;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Reads a batch of snapshots in one pass over the activities. Threads may scan different regions at once. */
public final class BatchScan {
    private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);

    private final History history;
    private final Lanes lanes;
    private final IntPredicate labels;
    private final long until;
    private final long[] presence;

    BatchScan(History history, Snapshots batch, IntPredicate labels) {
        this.history = history;
        this.labels = labels;
        lanes = new Lanes(batch);
        until = batch.last();
        presence = new long[history.segments().vertices().size()];
    }

    /**
     * For each vertex, the lanes in which it exists by the evidence of the regions scanned so far. An edge makes both
     * of its ends exist, so only all regions together tell the whole.
     */
    public long[] presence() {
        return presence;
    }

    public void scan(Region region, EdgeSink sink) {
        Masks masks = new Masks(sink);
        history.replay(region.upTo(until), labels, masks);
        masks.report();
    }

    private void mark(int vertex, long exists) {
        if ((exists & ~presence[vertex]) != 0) {
            LONGS.getAndBitwiseOr(presence, vertex, exists);
        }
    }

    /** Turns stretches of time into lanes, and joins an edge's stretches that have one weight. */
    private final class Masks implements LifeSink {
        private final EdgeSink sink;
        private int src;
        private int dst;
        private int label;
        private double weight;
        private long held;
        private long lastTime = Long.MAX_VALUE;
        private long lastLanes;

        Masks(EdgeSink sink) {
            this.sink = sink;
        }

        @Override
        public void edge(EdgeLife life) {
            long holders = from(life.from)
                    & lanes.openAt(life.addedAt)
                    & (life.until == EdgeLife.OPEN ? -1 : ~lanes.from(life.until));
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
        public void exists(int vertex, ActivityCursor addition, @Nullable Turn removal) {
            // In a window, an edge makes its ends exist only while it is there itself.
            if (addition.dst() < 0 || !lanes.windowed()) {
                mark(
                        vertex,
                        from(addition.time())
                                & lanes.openAt(addition.time())
                                & (removal == null ? -1 : ~lanes.from(removal.time())));
            }
        }

        void report() {
            if (held != 0) {
                if (lanes.windowed()) {
                    mark(src, held);
                    mark(dst, held);
                }
                sink.accept(src, dst, label, held, weight);
                held = 0;
            }
        }

        /** An addition's time is asked for three times in a row. */
        private long from(long time) {
            if (time != lastTime) {
                lastTime = time;
                lastLanes = lanes.from(time);
            }
            return lastLanes;
        }
    }
}
