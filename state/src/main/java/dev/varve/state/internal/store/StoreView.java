package dev.varve.state.internal.store;

import static java.util.Objects.requireNonNull;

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
import dev.varve.state.internal.commit.ChainedList;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.CommitSummary;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.OpenSegments;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.commit.RetainedCommits;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.replay.MemoryBudget;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.OpenCommit;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoreIo;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Implements {@link GraphView}, and adds methods for Varve's own modules. */
public final class StoreView extends GraphView {
    private final Storage storage;
    private final Manifest manifest;
    private final CommitSummary summary;
    private final long memory;

    /** Shared with the copies that {@link #within} makes. */
    private final AtomicReference<@Nullable NumberedGraph> numbered;

    StoreView(Storage storage, Manifest manifest) {
        this(storage, manifest, CommitSummary.of(manifest), MemoryBudget.UNLIMITED, new AtomicReference<>());
    }

    private StoreView(
            Storage storage,
            Manifest manifest,
            CommitSummary summary,
            long memory,
            AtomicReference<@Nullable NumberedGraph> numbered) {
        this.storage = storage;
        this.manifest = manifest;
        this.summary = summary;
        this.memory = memory;
        this.numbered = numbered;
    }

    /** The same commit, for queries that may each hold so many bytes. */
    public StoreView within(long bytes) {
        return new StoreView(storage, manifest, summary, bytes, numbered);
    }

    public long memory() {
        return memory;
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
        return summary.activities();
    }

    @Override
    public OptionalLong firstTime() {
        return activities() == 0 ? OptionalLong.empty() : OptionalLong.of(summary.firstTime());
    }

    @Override
    public OptionalLong lastTime() {
        return activities() == 0 ? OptionalLong.empty() : OptionalLong.of(summary.lastTime());
    }

    @Override
    public long bytes() {
        return manifest.files().mapToLong(SegmentEntry::bytes).sum();
    }

    @Override
    public void sizes(Snapshots snapshots, Consumer<SnapshotSize> receiver) {
        SnapshotSizes.count(numbered(), snapshots, MemoryBudget.forPasses(memory), receiver);
    }

    @Override
    public void edges(Snapshots snapshots, Consumer<SnapshotEdge> receiver) {
        SnapshotEdges.list(numbered(), snapshots, MemoryBudget.forPasses(memory), receiver);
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
        StoreIo<Manifest> copy = () -> {
            Storage into = target.writable(directed());
            return withFiles(files -> new StoreCopy(new StoreView(storage, files), storage, into).upTo(time));
        };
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
            for (Seal seal : Seal.summed(sealsAfter(stream, commit).stream())) {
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

    public CommitSummary summary() {
        return summary;
    }

    /** What the whole store takes on disk now, whichever commit this is. */
    public Storage.Usage usage() {
        return StoreIo.call("read " + location(), storage::usage);
    }

    /** The entries that later commits than one have added to a topic's seals, newest first. */
    List<Seal> sealsAfter(StreamEntry stream, long commit) {
        return chained(newest -> newest.stream(stream.rank()).orElseThrow().seals(), Seal::commit, commit);
    }

    /** The receipts of later commits than one, newest first. */
    public List<Receipt> receiptsAfter(long commit) {
        return chained(Manifest::receipts, Receipt::commit, commit);
    }

    /** Opens the commit's files on first use. */
    public NumberedGraph numbered() {
        return numbered(List.of());
    }

    /** As {@link #numbered()}, reusing files that another commit has open. */
    public NumberedGraph numbered(List<OpenCommit.OpenFile> shared) {
        synchronized (numbered) {
            if (numbered.get() == null) {
                numbered.set(StoreIo.call(
                        "read " + location(),
                        () -> withFiles(files -> new NumberedGraph(new OpenCommit(storage, files, shared)))));
            }
            return requireNonNull(numbered.get());
        }
    }

    /** As {@link OpenSegments#between}. */
    public Segments between(OpenSegments segments, long from, long to) {
        return StoreIo.call("read " + location(), () -> withFiles(files -> segments.between(files, from, to)));
    }

    public String location() {
        return storage.location();
    }

    /** A chain's files go when they are merged. The newest commit's chain then has the same items, and later ones. */
    private <T> List<T> chained(Function<Manifest, ChainedList<T>> chain, ToLongFunction<T> commitOf, long after) {
        return StoreIo.call("read " + location(), () -> {
            for (Manifest holder = manifest; ; ) {
                try {
                    return chain.apply(holder).newestWhile(storage, item -> commitOf.applyAsLong(item) > after).stream()
                            .filter(item -> commitOf.applyAsLong(item) <= commit())
                            .toList();
                } catch (NoSuchFileException e) {
                    Manifest newest = new CommitLog(storage).latest().orElse(holder);
                    if (newest.lastErasure() > commit()) {
                        throw expired(e);
                    }
                    if (chain.apply(newest).older().equals(chain.apply(holder).older())) {
                        throw e;
                    }
                    holder = newest;
                }
            }
        });
    }

    /** Open files stay readable even if they are deleted. If the commit is packed before that, a later one's files serve. */
    private <T> T withFiles(CommitLog.Change<T> reader) throws IOException {
        for (Manifest files = manifest; ; ) {
            try {
                return reader.apply(files);
            } catch (NoSuchFileException | StoreException e) {
                Manifest again = new RetainedCommits(storage).restore(summary).orElseThrow(() -> expired(e));
                if (again.files().toList().equals(files.files().toList())) {
                    throw e;
                }
                files = again;
            }
        }
    }

    private StoreException expired(Exception cause) {
        String expired = "commit %d of %s has just expired; ask again, or compact with a longer {retain}.";
        return new StoreException(Message.of(expired, commit(), location()), cause);
    }
}
