package dev.varve.state.internal.replay;

import dev.varve.schemas.Snapshots;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * A stretch of time in which an edge is live and does not change. Replays reuse the object, so receivers copy what they
 * keep.
 */
public final class EdgeInterval {
    /** The end of a stretch that has not ended. */
    public static final long OPEN = Long.MAX_VALUE;

    public int src = -1;
    public int dst;
    public int label;
    public long from;
    /** The first time that is not in it. */
    public long until;
    /** The time of the edge's latest addition, which windows go by. */
    public long addedAt;

    public double weight;
    /** Immutable; empty unless the region asks for properties. */
    public Map<String, Object> properties = Map.of();

    /** Whether a snapshot holds it. */
    public boolean isIn(Snapshots snapshots, int index) {
        return isIn(snapshots, index, from, until, addedAt);
    }

    /** The same for a copy of a stretch. */
    public static boolean isIn(Snapshots snapshots, int index, long from, long until, long addedAt) {
        return from <= snapshots.time(index) && snapshots.time(index) < until && addedAt > snapshots.windowStart(index);
    }

    /** Gives the index of each snapshot that holds it. */
    public void forEachSnapshot(Snapshots snapshots, IntConsumer receiver) {
        for (int i = snapshots.ceiling(from), stop = snapshots.ceiling(until); i < stop; i++) {
            if (addedAt > snapshots.windowStart(i)) {
                receiver.accept(i);
            }
        }
    }
}
