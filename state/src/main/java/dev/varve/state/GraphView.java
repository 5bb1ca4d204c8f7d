package dev.varve.state;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Internal;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * A graph's whole history at one commit. It is immutable and thread-safe. Methods throw {@link StoreException} if a
 * file is damaged, and {@link BadInputException} for an id or label that occurs in no activity.
 */
public abstract class GraphView {
    /** Only Varve extends this class. */
    @Internal
    protected GraphView() {}

    /** The commit's number, from 1. */
    public abstract long commit();

    /** Whether the edges have a direction. */
    public abstract boolean directed();

    /** Whether the times are dates or counters. */
    public abstract TimeScale timeScale();

    /** The number of activities. */
    public abstract long activities();

    /** The time of the earliest activity, if there is any. */
    public abstract OptionalLong firstTime();

    /** The time of the latest activity, if there is any. */
    public abstract OptionalLong lastTime();

    /** The size in bytes of the files that hold this commit's activities. */
    public abstract long bytes();

    /** Passes the size of each snapshot to the receiver, in time order. */
    public abstract void sizes(Snapshots snapshots, Consumer<SnapshotSize> receiver);

    /** Passes the edges of each snapshot to the receiver, ordered by time, source, target and label. */
    public abstract void edges(Snapshots snapshots, Consumer<SnapshotEdge> receiver);

    /** The distinct versions that a vertex has in the given snapshots, in order of first appearance. */
    public abstract List<VertexVersion> versions(String id, Snapshots snapshots);

    /**
     * Copies the activities up to a time into a new, independent graph. Files are hard-linked where possible.
     *
     * @throws BadInputException if the target folder exists and is not empty
     */
    public abstract GraphView copyTo(GraphStore target, long time);

    /** As {@link #copyTo(GraphStore, long)}, with all activities. */
    public abstract GraphView copyTo(GraphStore target);

    /** The sealed snapshots whose periods hold activities, in order of time. */
    public abstract List<SealedSnapshot> sealed();

    /** The earliest time whose snapshot may differ from the previous commit's; empty if no activity was added. */
    public abstract OptionalLong earliestChange();
}
