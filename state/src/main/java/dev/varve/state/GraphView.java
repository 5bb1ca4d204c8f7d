package dev.varve.state;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Internal;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.commit.CommitLog;
import dev.varve.state.commit.Manifest;
import dev.varve.state.commit.Seal;
import dev.varve.state.commit.SegmentEntry;
import dev.varve.state.commit.StreamEntry;
import dev.varve.state.replay.NumberedGraph;
import dev.varve.state.replay.OpenCommit;
import dev.varve.state.segment.SegmentSummary;
import dev.varve.state.storage.Storage;
import dev.varve.state.upkeep.StoreCopy;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A graph's whole history as one commit has it. It never changes, and any thread may use it. Methods throw {@link
 * StoreException} where a file is damaged, and {@link BadInputException} for an id or label that no activity names.
 */
public final class GraphView {
    private final Storage storage;
    private final Manifest manifest;
    private @Nullable NumberedGraph numbered;

    GraphView(Storage storage, Manifest manifest) {
        this.storage = storage;
        this.manifest = manifest;
    }

    public long commit() {
        return manifest.number();
    }

    public boolean directed() {
        return manifest.directed();
    }

    public TimeScale timeScale() {
        return manifest.scale();
    }

    public long activities() {
        return manifest.summaries().mapToLong(SegmentSummary::activities).sum();
    }

    /** The time of the earliest activity, if there is any. */
    public OptionalLong firstTime() {
        return manifest.summaries().mapToLong(SegmentSummary::firstTime).min();
    }

    /** The time of the latest activity, if there is any. */
    public OptionalLong lastTime() {
        return manifest.summaries().mapToLong(SegmentSummary::lastTime).max();
    }

    /** The size of the files that hold this commit's activities. */
    public long bytes() {
        return manifest.files().mapToLong(SegmentEntry::bytes).sum();
    }

    /** Gives the size of each snapshot, in order. */
    public void sizes(Snapshots snapshots, Consumer<SnapshotSize> receiver) {
        SnapshotSizes.count(numbered(), snapshots, receiver);
    }

    /** Gives the edges of each snapshot, by time, source, target and label. */
    public void edges(Snapshots snapshots, Consumer<SnapshotEdge> receiver) {
        SnapshotEdges.list(numbered(), snapshots, Runtime.getRuntime().maxMemory() / 2, receiver);
    }

    /** Each distinct version of a vertex once, in order of first appearance. None serves a snapshot that lacks it. */
    public List<VertexVersion> versions(String id, Snapshots snapshots) {
        return new VertexVersionList(numbered(), numbered().vertex(id), snapshots).versions();
    }

    /**
     * Makes an independent graph in a new folder, with the activities up to a time. It shares files by hard link where it can.
     *
     * @throws BadInputException if the folder is not new or empty
     */
    public GraphView copyTo(GraphStore target, long time) {
        if (target.exists()) {
            throw new BadInputException("there is a graph in " + target + " already; name a new folder.");
        }
        try {
            return new GraphView(
                    target.storage(), new StoreCopy(this, storage, target.writable(directed())).upTo(time));
        } catch (IOException e) {
            throw StoreException.failed("copy " + location() + " to " + target, e);
        }
    }

    /** As {@link #copyTo(GraphStore, long)}, with all activities. */
    public GraphView copyTo(GraphStore target) {
        return copyTo(target, Long.MAX_VALUE);
    }

    /** The sealed snapshots whose periods hold activities, in order of time. */
    public List<SealedSnapshot> sealed() {
        return sealedAfter(0);
    }

    /** What the commits after one have added to {@link #sealed}. */
    @Internal
    public List<SealedSnapshot> sealedAfter(long commit) {
        List<SealedSnapshot> sealed = new ArrayList<>();
        try {
            for (StreamEntry stream : manifest.streams()) {
                Seal.summed(stream.seals().newestWhile(storage, seal -> seal.commit() > commit).stream())
                        .forEach(seal -> sealed.add(new SealedSnapshot(
                                seal.time(),
                                stream.topic(),
                                seal.commit(),
                                seal.activities(),
                                seal.changedVertices())));
            }
        } catch (IOException e) {
            throw StoreException.failed("read " + location(), e);
        }
        sealed.sort(Comparator.comparingLong(SealedSnapshot::time).thenComparing(SealedSnapshot::topic));
        return sealed;
    }

    /** The earliest time as of which this commit may differ from the one before; empty if it added no activity. */
    public OptionalLong earliestChange() {
        long time = manifest.stamp().earliestChange();
        return time == Manifest.NO_CHANGE ? OptionalLong.empty() : OptionalLong.of(time);
    }

    @Internal
    public Manifest manifest() {
        return manifest;
    }

    /** The history as the engines read it. */
    @Internal
    public NumberedGraph numbered() {
        return numbered(List.of());
    }

    synchronized NumberedGraph numbered(List<OpenCommit.OpenFile> shared) {
        if (numbered == null) {
            try {
                numbered = open(shared);
            } catch (IOException e) {
                throw StoreException.failed("read " + location(), e);
            }
        }
        return numbered;
    }

    /** Where another process finds the store. */
    @Internal
    public String location() {
        return storage.location();
    }

    /** Once open, the files stay readable whatever is deleted. */
    private NumberedGraph open(List<OpenCommit.OpenFile> shared) throws IOException {
        try {
            return new NumberedGraph(new OpenCommit(storage, manifest, shared));
        } catch (StoreException e) {
            if (new CommitLog(storage).has(commit())) {
                throw e;
            }
            throw new StoreException(
                    "commit " + commit() + " of " + location()
                            + " has just expired; ask again, or compact with a longer --retain.",
                    e);
        }
    }
}
