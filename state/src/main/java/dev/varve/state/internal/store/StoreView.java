package dev.varve.state.internal.store;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import dev.varve.state.SealedSnapshot;
import dev.varve.state.SnapshotEdge;
import dev.varve.state.SnapshotSize;
import dev.varve.state.StoreException;
import dev.varve.state.VertexVersion;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.OpenCommit;
import dev.varve.state.internal.segment.SegmentSummary;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoreIo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Implements {@link GraphView}, and adds methods for Varve's own modules. */
public final class StoreView extends GraphView {
    private final Storage storage;
    private final Manifest manifest;
    private @Nullable NumberedGraph numbered;

    StoreView(Storage storage, Manifest manifest) {
        this.storage = storage;
        this.manifest = manifest;
    }

    @Override
    public long commit() {
        return manifest.number();
    }

    @Override
    public boolean directed() {
        return manifest.directed();
    }

    @Override
    public TimeScale timeScale() {
        return manifest.scale();
    }

    @Override
    public long activities() {
        return manifest.summaries().mapToLong(SegmentSummary::activities).sum();
    }

    @Override
    public OptionalLong firstTime() {
        return manifest.summaries().mapToLong(SegmentSummary::firstTime).min();
    }

    @Override
    public OptionalLong lastTime() {
        return manifest.summaries().mapToLong(SegmentSummary::lastTime).max();
    }

    @Override
    public long bytes() {
        return manifest.files().mapToLong(SegmentEntry::bytes).sum();
    }

    @Override
    public void sizes(Snapshots snapshots, Consumer<SnapshotSize> receiver) {
        SnapshotSizes.count(numbered(), snapshots, receiver);
    }

    @Override
    public void edges(Snapshots snapshots, Consumer<SnapshotEdge> receiver) {
        SnapshotEdges.list(numbered(), snapshots, Runtime.getRuntime().maxMemory() / 2, receiver);
    }

    @Override
    public List<VertexVersion> versions(String id, Snapshots snapshots) {
        return new VertexVersionList(numbered(), numbered().vertex(id), snapshots).versions();
    }

    @Override
    public StoreView copyTo(GraphStore to, long time) {
        Store target = (Store) to;
        if (target.exists()) {
            throw new BadInputException("there is a graph in " + target + " already; name a new folder.");
        }
        StoreIo<Manifest> copy = () -> new StoreCopy(this, storage, target.writable(directed())).upTo(time);
        return target.view(StoreIo.call("copy " + location() + " to " + target, copy));
    }

    @Override
    public StoreView copyTo(GraphStore target) {
        return copyTo(target, Long.MAX_VALUE);
    }

    @Override
    public List<SealedSnapshot> sealed() {
        return sealedAfter(0);
    }

    /** The part of {@link #sealed} that was added after a commit. */
    public List<SealedSnapshot> sealedAfter(long commit) {
        List<SealedSnapshot> sealed = new ArrayList<>();
        for (StreamEntry stream : manifest.streams()) {
            StoreIo<List<Seal>> newer = () -> stream.seals().newestWhile(storage, seal -> seal.commit() > commit);
            for (Seal seal : Seal.summed(StoreIo.call("read " + location(), newer).stream())) {
                sealed.add(new SealedSnapshot(
                        seal.time(), stream.topic(), seal.commit(), seal.activities(), seal.changedVertices()));
            }
        }

        sealed.sort(Comparator.comparingLong(SealedSnapshot::time).thenComparing(SealedSnapshot::topic));
        return sealed;
    }

    @Override
    public OptionalLong earliestChange() {
        long time = manifest.stamp().earliestChange();
        return time == Manifest.NO_CHANGE ? OptionalLong.empty() : OptionalLong.of(time);
    }

    public Manifest manifest() {
        return manifest;
    }

    /** Opens the commit's files on first use. */
    public NumberedGraph numbered() {
        return numbered(List.of());
    }

    synchronized NumberedGraph numbered(List<OpenCommit.OpenFile> shared) {
        if (numbered == null) {
            numbered = StoreIo.call("read " + location(), () -> open(shared));
        }
        return numbered;
    }

    public String location() {
        return storage.location();
    }

    /** Open files stay readable even if they are deleted. */
    private NumberedGraph open(List<OpenCommit.OpenFile> shared) throws IOException {
        try {
            return new NumberedGraph(new OpenCommit(storage, manifest, shared));
        } catch (StoreException e) {
            if (new CommitLog(storage).has(commit())) {
                throw e;
            }
            String expired = "commit %d of %s has just expired; ask again, or compact with a longer {retain}.";
            throw new StoreException(Message.of(expired, commit(), location()), e);
        }
    }
}
