package dev.varve.state.replay;

import dev.varve.schemas.Op;
import dev.varve.state.segment.ActivityCursor;
import dev.varve.state.segment.Turn;
import org.jspecify.annotations.Nullable;

/** Follows the life of one edge after another through their activities, and reports the lanes that hold each. */
final class EdgeReplay {
    private final Lanes lanes;
    private final EdgeSink sink;

    private int src = -1;
    private int dst;
    private int label;
    /** The lanes that see the edge as it now is, unless something changes it; none if it is not live. */
    private long ahead;
    /** The lanes whose window holds its latest addition. */
    private long inWindow;

    private boolean live;
    private double weight;
    /** The removal of an end that will end this life. */
    private @Nullable Turn doom;
    /** Lanes that are settled, at {@link #heldWeight}, but not yet reported. */
    private long held;

    private double heldWeight;

    EdgeReplay(Lanes lanes, EdgeSink sink) {
        this.lanes = lanes;
        this.sink = sink;
    }

    /**
     * Applies the cursor's activity.
     *
     * @param seenBy the lanes at or after its time
     * @param nextRemoval for an addition, the first removal of either end after it
     */
    void apply(ActivityCursor activity, long seenBy, @Nullable Turn nextRemoval) {
        if (activity.src() != src || activity.dst() != dst || activity.label() != label) {
            finishEdge();
            src = activity.src();
            dst = activity.dst();
            label = activity.label();
        } else if (live) {
            settle(ahead & ~seenBy);
            live = doom == null || doom.compareTo(activity.turn()) > 0;
        }
        Op op = activity.op();
        if (op == Op.ADD_EDGE) {
            weight = live ? weight : 1;
            live = true;
            doom = nextRemoval;
            inWindow = lanes.openAt(activity.time());
        } else if (op == Op.REMOVE_EDGE) {
            live = false;
        }
        weight = Double.isNaN(activity.weight()) ? weight : activity.weight();
        ahead = !live ? 0 : doom == null ? seenBy : seenBy & ~lanes.from(doom.time());
    }

    void finishEdge() {
        settle(ahead);
        report();
        ahead = 0;
        live = false;
    }

    private void settle(long seen) {
        long holders = seen & inWindow;
        if (holders != 0) {
            if (Double.doubleToRawLongBits(weight) != Double.doubleToRawLongBits(heldWeight)) {
                report();
            }
            held |= holders;
            heldWeight = weight;
        }
    }

    private void report() {
        if (held != 0) {
            sink.accept(src, dst, label, held, heldWeight);
            held = 0;
        }
    }
}
