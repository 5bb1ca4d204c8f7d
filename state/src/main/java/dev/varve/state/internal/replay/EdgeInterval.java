package dev.varve.state.internal.replay;

import dev.varve.schemas.Snapshots;
import java.util.Map;
import java.util.function.IntConsumer;

/** An interval in which an edge is live and unchanged. Replays reuse the object, so copy it to keep it. */
public final class EdgeInterval implements Cloneable {
    /** The end of an interval that has not ended. */
    static final long OPEN = Long.MAX_VALUE;

    public int src = -1;
    public int dst;
    public int label;
    public long from;
    /** The first time after the interval. */
    public long until;
    /** The time of the edge's latest addition, which decides whether a window includes it. */
    public long addedAt;

    public double weight;
    /** Immutable; empty unless the region asks for properties. */
    public Map<String, Object> properties = Map.of();

    public EdgeInterval copy() {
        try {
            return (EdgeInterval) clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    /** Makes this a part of another interval, with a weight of its own. */
    void setPart(EdgeInterval whole, long start, long end, double ownWeight) {
        src = whole.src;
        dst = whole.dst;
        label = whole.label;
        from = start;
        until = end;
        addedAt = whole.addedAt;
        weight = ownWeight;
        setProperties(whole.properties);
    }

    /** Avoids the garbage collector's write barrier for the many edges without properties. */
    void setProperties(Map<String, Object> others) {
        if (!(others.isEmpty() && properties.isEmpty())) {
            properties = others;
        }
    }

    public boolean isSameEdge(int otherSrc, int otherDst, int otherLabel) {
        return src == otherSrc && dst == otherDst && label == otherLabel;
    }

    /** Whether a snapshot holds the edge in this state. */
    public boolean isIn(Snapshots snapshots, int index) {
        return from <= snapshots.time(index) && snapshots.time(index) < until && isInWindow(addedAt, snapshots, index);
    }

    /** Whether a snapshot's window, if it has one, still includes an addition at this time. */
    static boolean isInWindow(long addedAt, Snapshots snapshots, int index) {
        return addedAt > snapshots.windowStart(index);
    }

    /** Visits the index of each snapshot that holds the edge in this state. */
    public void forEachSnapshot(Snapshots snapshots, IntConsumer receiver) {
        int stop = snapshots.ceiling(until);
        for (int i = snapshots.ceiling(from); i < stop && snapshots.earliestWindowStart(i) < addedAt; i++) {
            if (isInWindow(addedAt, snapshots, i)) {
                receiver.accept(i);
            }
        }
    }
}
