package dev.varve.state.replay;

import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.state.segment.ActivityCursor;
import dev.varve.state.segment.Region;
import dev.varve.state.segment.Segments;
import dev.varve.state.segment.Turn;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Reads a batch of snapshots in one pass over the activities. Threads may scan different regions at once. */
public final class BatchScan {
    private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);

    private final Segments segments;
    private final VertexRemovals removals;
    private final Lanes lanes;
    private final IntPredicate labels;
    private final long until;
    private final long[] presence;

    public BatchScan(Segments segments, VertexRemovals removals, Snapshots batch, IntPredicate labels) {
        this.segments = segments;
        this.removals = removals;
        this.labels = labels;
        lanes = new Lanes(batch);
        until = batch.time(batch.size() - 1);
        presence = new long[segments.vertices().size()];
    }

    /**
     * For each vertex, the lanes in which it exists by the evidence of the regions scanned so far. An edge makes both
     * of its ends exist, so only all regions together tell the whole.
     */
    public long[] presence() {
        return presence;
    }

    public void scan(Region region, EdgeSink sink) {
        EdgeReplay edges = new EdgeReplay(
                lanes,
                !lanes.windowed()
                        ? sink
                        : (src, dst, label, held, weight) -> {
                            mark(src, held);
                            mark(dst, held);
                            sink.accept(src, dst, label, held, weight);
                        });
        for (ActivityCursor cursor = segments.read(region.upTo(until)); cursor.next(); ) {
            long seenBy = lanes.from(cursor.time());
            if (seenBy == 0) {
                continue;
            }
            if (cursor.op() == Op.ADD_VERTEX) {
                markUntil(cursor.src(), seenBy & lanes.openAt(cursor.time()), removals.next(cursor.src(), cursor));
            } else if (cursor.dst() >= 0 && labels.test(cursor.label())) {
                edges.apply(cursor, seenBy, cursor.op() == Op.ADD_EDGE ? addEnds(cursor, seenBy) : null);
            }
        }
        edges.finishEdge();
    }

    /** Brings an added edge's ends into being, and returns the first removal of either. */
    private @Nullable Turn addEnds(ActivityCursor added, long seenBy) {
        Turn ofSrc = removals.next(added.src(), added);
        Turn ofDst = removals.next(added.dst(), added);
        if (!lanes.windowed()) {
            markUntil(added.src(), seenBy, ofSrc);
            markUntil(added.dst(), seenBy, ofDst);
        }
        return ofSrc == null || (ofDst != null && ofDst.compareTo(ofSrc) < 0) ? ofDst : ofSrc;
    }

    private void markUntil(int vertex, long seenBy, @Nullable Turn removal) {
        mark(vertex, removal == null ? seenBy : seenBy & ~lanes.from(removal.time()));
    }

    private void mark(int vertex, long exists) {
        if ((exists & ~presence[vertex]) != 0) {
            LONGS.getAndBitwiseOr(presence, vertex, exists);
        }
    }
}
