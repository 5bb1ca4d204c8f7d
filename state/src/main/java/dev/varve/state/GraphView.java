package dev.varve.state;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Internal;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * A graph's whole history as one commit has it. It never changes, and any thread may use it. Methods throw {@link
 * StoreException} where a file is damaged, and {@link BadInputException} for an id or label that no activity names.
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

    /** The size of the files that hold this commit's activities. */
    public abstract long bytes();

    /** Gives the size of each snapshot, in order. */
    public abstract void sizes(Snapshots snapshots, Consumer<SnapshotSize> receiver);

    /** Gives the edges of each snapshot, by time, source, target and label. */
    public abstract void edges(Snapshots snapshots, Consumer<SnapshotEdge> receiver);

    /** The distinct versions that a vertex has in some snapshots, in order of first appearance. */
    public abstract List<VertexVersion> versions(String id, Snapshots snapshots);

    /**
     * Makes an independent graph in a new folder, with the activities up to a time. It shares files by hard link where it can.
     *
     * @throws BadInputException if the folder is not new or empty
     */
    public abstract GraphView copyTo(GraphStore target, long time);

    /** As {@link #copyTo(GraphStore, long)}, with all activities. */
    public abstract GraphView copyTo(GraphStore target);

    /** The sealed snapshots whose periods hold activities, in order of time. */
    public abstract List<SealedSnapshot> sealed();

    /** The earliest time as of which this commit may differ from the one before; empty if it added no activity. */
    public abstract OptionalLong earliestChange();
}
