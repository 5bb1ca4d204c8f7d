package dev.varve.state;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Internal;
import dev.varve.state.commit.CommitLog;
import dev.varve.state.commit.Manifest;
import dev.varve.state.replay.OpenCommit;
import dev.varve.state.storage.FlinkStorage;
import dev.varve.state.storage.LocalStorage;
import dev.varve.state.storage.Locations;
import dev.varve.state.storage.Storage;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The folder that holds one graph's history. Any number of threads and processes may use it at once. */
public final class GraphStore {
    private final Storage storage;
    private final CommitLog commits;

    private GraphStore(Storage storage) {
        this.storage = storage;
        commits = new CommitLog(storage);
    }

    /** The store in a folder, which need not exist until the first import. */
    public static GraphStore at(Path folder) {
        return new GraphStore(new LocalStorage(folder));
    }

    /**
     * The store at a URI of one of Flink's file systems, such as {@code s3://bucket/graph}. That needs {@code flink-core}.
     *
     * @throws BadInputException if there is no such file system
     */
    public static GraphStore at(URI location) {
        return named(location.getScheme() + ":" + location.getSchemeSpecificPart());
    }

    /** By a path or a URI, as users give it and as {@link #toString} does. */
    @Internal
    public static GraphStore named(String location) {
        return Locations.isUri(location)
                ? new GraphStore(new FlinkStorage(location))
                : at(Locations.localPath(location));
    }

    /** As {@link #named}, for a command that writes, and so takes no edge file. */
    @Internal
    public static GraphStore toWrite(String location) {
        if (!Locations.isUri(location)
                && Files.exists(Locations.localPath(location))
                && !Files.isDirectory(Locations.localPath(location))) {
            throw new BadInputException(
                    "--graph names the file " + location + "; a store is a folder, so name a new one.");
        }
        return named(location);
    }

    /** Where another process finds the store. */
    @Internal
    public String location() {
        return storage.location();
    }

    @Internal
    public static GraphStore on(Storage storage) {
        return new GraphStore(storage);
    }

    /** Whether anything has been committed. */
    public boolean exists() {
        return newest().isPresent();
    }

    /**
     * The graph at its newest commit.
     *
     * @throws BadInputException if there is no graph here
     */
    public GraphView latest() {
        return new GraphView(
                storage,
                newest().orElseThrow(() -> new BadInputException("there is no graph in " + this
                        + "; check the path, or make one with: varve import FILE --graph " + this)));
    }

    /**
     * The graph as it was at a commit.
     *
     * @throws BadInputException if there is no such commit
     */
    public GraphView atCommit(long number) {
        try {
            Optional<Manifest> manifest = number < 1 ? Optional.empty() : commits.readIfRetained(number);
            if (manifest.isEmpty()) {
                long newest = latest().commit();
                throw new BadInputException(this + " has no commit " + number
                        + (number > 0 && number < newest ? ", which has expired" : "") + "; its oldest is "
                        + Arrays.stream(commits.numbers()).min().orElse(newest) + " and its newest is " + newest + ".");
            }
            return new GraphView(storage, manifest.get());
        } catch (IOException e) {
            throw StoreException.failed("read " + this, e);
        }
    }

    /** A commit with its files open; null for the newest, which may be replaced and expired before they are. */
    @Internal
    public GraphView opened(@Nullable Long commit) {
        return opened(commit, List.of());
    }

    /** The same, sharing the files that another commit has open. */
    @Internal
    public GraphView opened(@Nullable Long commit, List<OpenCommit.OpenFile> shared) {
        for (GraphView view = commit == null ? latest() : atCommit(commit); ; ) {
            try {
                view.numbered(shared);
                return view;
            } catch (StoreException e) {
                GraphView newer = commit == null ? latest() : atCommit(commit);
                if (newer.commit() == view.commit()) {
                    throw e;
                }
                view = newer;
            }
        }
    }

    /**
     * Starts to add activities, which become visible all together or not at all.
     *
     * @param directed fixed by the graph's first commit
     * @throws BadInputException if the graph has the other direction, or the folder holds something else
     */
    public GraphImport startImport(boolean directed) {
        return startImport(directed, Runtime.getRuntime().maxMemory() / 2);
    }

    /** As {@link #startImport(boolean)}, spilling to disk beyond so much heap. */
    @Internal
    public GraphImport startImport(boolean directed, long heapBytes) {
        try {
            return new GraphImport(writable(directed), directed, heapBytes);
        } catch (IOException e) {
            throw StoreException.failed("write to " + this, e);
        }
    }

    @Override
    public String toString() {
        return storage.describe("");
    }

    @Internal
    public GraphView view(Manifest manifest) {
        return new GraphView(storage, manifest);
    }

    @Internal
    public Storage storage() {
        return storage;
    }

    /** @throws BadInputException if the graph has the other direction, or the folder holds something else */
    @Internal
    public Storage writable(boolean directed) throws IOException {
        Optional<Manifest> newest = newest();
        if (newest.isPresent()) {
            newest.get().requireDirection(directed);
        } else if (!storage.list("").stream()
                .allMatch(name ->
                        name.matches("\\..*|tmp|segments|seals|receipts|skipped|commits|checkpoints|lost\\+found"))) {
            throw new BadInputException(this + " holds other files and no graph; name a new or empty folder.");
        }
        return storage;
    }

    private Optional<Manifest> newest() {
        try {
            return commits.latest();
        } catch (IOException e) {
            throw StoreException.failed("read " + this, e);
        }
    }
}
