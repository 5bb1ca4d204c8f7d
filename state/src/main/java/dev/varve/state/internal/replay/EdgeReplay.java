package dev.varve.state.internal.replay;

import dev.varve.schemas.Op;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Replays the activities of one edge after another, and reports each edge's intervals. */
final class EdgeReplay {
    private final ReplayListener sink;
    private final @Nullable EdgeNarrowing narrowing;
    private final EdgeInterval interval = new EdgeInterval();
    private boolean live;
    /** The next removal of either end vertex, which will also remove the edge. */
    private @Nullable OrderKey pendingRemoval;

    /** @param narrowing weighs and filters the intervals, or is null */
    EdgeReplay(ReplayListener sink, @Nullable EdgeNarrowing narrowing) {
        this.sink = sink;
        this.narrowing = narrowing;
    }

    /** @param nextRemoval for an addition, the first removal of either end after it */
    void apply(ActivityCursor activity, @Nullable OrderKey nextRemoval) {
        if (!interval.isSameEdge(activity.src(), activity.dst(), activity.label())) {
            finishEdge();
            interval.src = activity.src();
            interval.dst = activity.dst();
            interval.label = activity.label();
        } else if (live) {
            report(activity.time());
            live = pendingRemoval == null || pendingRemoval.compareTo(activity.orderKey()) > 0;
        }
        Op op = activity.op();
        if (narrowing != null && (live || op == Op.ADD_EDGE)) {
            narrowing.apply(activity, !live);
        }
        if (op == Op.ADD_EDGE) {
            if (!live) {
                interval.weight = 1;
                interval.setProperties(Map.of());
            }
            live = true;
            if (pendingRemoval != null || nextRemoval != null) {
                pendingRemoval = nextRemoval;
            }
            interval.addedAt = activity.time();
        } else if (op == Op.REMOVE_EDGE) {
            live = false;
        }
        interval.from = activity.time();
        interval.weight = Double.isNaN(activity.weight()) ? interval.weight : activity.weight();
        interval.setProperties(activity.mergedInto(interval.properties));
    }

    void finishEdge() {
        if (live) {
            report(EdgeInterval.OPEN);
        }
        live = false;
    }

    private void report(long until) {
        interval.until = pendingRemoval == null ? until : Math.min(until, pendingRemoval.time());
        if (interval.from >= interval.until) {
            return;
        }
        if (narrowing == null) {
            sink.edge(interval);
        } else {
            narrowing.report(interval, sink);
        }
    }
}
