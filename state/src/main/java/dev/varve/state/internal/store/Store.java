package dev.varve.state.internal.store;

import dev.varve.schemas.BadInputException;
import dev.varve.state.GraphStore;
import dev.varve.state.StoreException;
import dev.varve.state.StoreProvider;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.CommitSummary;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.ReceiptIndex;
import dev.varve.state.internal.commit.RetainedCommits;
import dev.varve.state.internal.replay.OpenCommit;
import dev.varve.state.internal.storage.FlinkStorage;
import dev.varve.state.internal.storage.LocalStorage;
import dev.varve.state.internal.storage.Locations;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoreIo;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Implements {@link GraphStore}, and adds methods for Varve's own modules. */
public final class Store extends GraphStore {
    private static final String OWN_NAMES =
            "\\..*|tmp|segments|seals|receipts|packs|skipped|commits|checkpoints|lost\\+found";

    /** After more commits than this, checking everything is quicker than reading each commit. */
    private static final int MAX_COMMITS_READ = 20_000;

    private final Storage storage;
    private final CommitLog commits;
    private final RetainedCommits retained;
    private final ReceiptIndex receipts;

    Store(Storage storage) {
        this.storage = storage;
        commits = new CommitLog(storage);
        retained = new RetainedCommits(storage);
        receipts = new ReceiptIndex(storage);
    }

    /** Found by {@link java.util.ServiceLoader}. */
    public static final class Provider implements StoreProvider {
        @Override
        public Store at(Path folder) {
            return Store.at(folder);
        }

        @Override
        public Store at(URI location) {
            return named(location.getScheme() + ":" + location.getSchemeSpecificPart());
        }
    }

    public static Store at(Path folder) {
        return new Store(new LocalStorage(folder));
    }

    /** The store at a path or URI, in the form that users give and {@link #toString} returns. */
    public static Store named(String location) {
        return Locations.isUri(location) ? new Store(new FlinkStorage(location)) : at(Locations.localPath(location));
    }

    /** As {@link #named}, for a command that writes: a file of edges is refused. */
    public static Store toWrite(String location) {
        Path local = Locations.isUri(location) ? null : Locations.localPath(location);
        if (local != null && Files.exists(local) && !Files.isDirectory(local)) {
            throw BadInputException.of("{graph} names the file %s; a store is a folder, so name a new one.", location);
        }
        return named(location);
    }

    /** The path or URI by which another process can open the store. */
    public String location() {
        return storage.location();
    }

    @Override
    public boolean exists() {
        return read(commits::latest).isPresent();
    }

    @Override
    public StoreView latest() {
        String missing = "there is no graph in " + this + "; check the path, or make one with varve import.";
        return view(read(commits::latest).orElseThrow(() -> new BadInputException(missing)));
    }

    @Override
    public StoreView atCommit(long number) {
        Optional<Manifest> manifest = number < 1 ? Optional.empty() : read(() -> retained.read(number));
        if (manifest.isEmpty()) {
            long newest = latest().commit();
            long oldest = read(retained::oldest);
            String expired = number > 0 && number < newest ? ", which has expired" : "";
            throw new BadInputException(this + " has no commit " + number + expired + "; its oldest is " + oldest
                    + " and its newest is " + newest + ".");
        }
        return view(manifest.get());
    }

    /** As {@link RetainedCommits#contains}. */
    public boolean retains(CommitSummary commit) {
        return read(() -> retained.contains(commit));
    }

    /** Whether a commit is known to be another store's: this one lacks it, although its number has not expired. */
    public boolean disowns(CommitSummary commit) {
        return read(() -> !retained.contains(commit) && commit.number() >= retained.oldest());
    }

    /** As {@link RetainedCommits#restore}. */
    public Optional<StoreView> restore(CommitSummary commit) {
        return read(() -> retained.restore(commit)).map(this::view);
    }

    /** As {@link RetainedCommits#earliestChange}. */
    public long earliestChange(long earlier, long later) {
        return read(() -> retained.earliestChange(earlier, later, MAX_COMMITS_READ));
    }

    /** Opens a commit's files. Null means the newest commit, with a retry if that one expires meanwhile. */
    public StoreView opened(@Nullable Long commit) {
        return opened(commit, List.of());
    }

    /** As {@link #opened(Long)}, reusing files that another commit has open. */
    public StoreView opened(@Nullable Long commit, List<OpenCommit.OpenFile> shared) {
        for (StoreView view = commit == null ? latest() : atCommit(commit); ; ) {
            try {
                view.numbered(shared);
                return view;
            } catch (StoreException e) {
                StoreView newer = commit == null ? latest() : atCommit(commit);
                if (newer.commit() == view.commit()) {
                    throw e;
                }
                view = newer;
            }
        }
    }

    @Override
    public StoreImport startImport(boolean directed) {
        return startImport(directed, Runtime.getRuntime().maxMemory() / 2);
    }

    /** As {@link #startImport(boolean)}, spilling to disk beyond {@code heapBytes}. */
    public StoreImport startImport(boolean directed, long heapBytes) {
        return StoreIo.call(
                "write to " + this, () -> new StoreImport(writable(directed), receipts, directed, heapBytes));
    }

    @Override
    public String toString() {
        return storage.describe("");
    }

    public StoreView view(Manifest manifest) {
        return new StoreView(storage, manifest);
    }

    public Storage storage() {
        return storage;
    }

    /** @throws BadInputException if {@code directed} does not match the graph, or the folder holds other files */
    public Storage writable(boolean directed) throws IOException {
        Optional<Manifest> newest = read(commits::latest);
        if (newest.isPresent()) {
            newest.get().requireDirection(directed);
        } else {
            requireRoom();
        }
        return storage;
    }

    /** @throws BadInputException unless there is a graph, or a writer could make one */
    public void requireGraphOrRoom() {
        if (!exists()) {
            requireRoom();
        }
    }

    private void requireRoom() {
        if (!read(() -> storage.list("")).stream().allMatch(name -> name.matches(OWN_NAMES))) {
            throw new BadInputException(this + " holds other files and no graph; name a new or empty folder.");
        }
    }

    private <T> T read(StoreIo<T> operation) {
        return StoreIo.call("read " + this, operation);
    }
}
