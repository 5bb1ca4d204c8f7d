package dev.varve.state.internal.removal;

import static java.util.Objects.requireNonNull;

import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.ChainedList;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.commit.RetainedCommits;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.maintenance.ExpireCommits;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoreIo;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes activities out of all history, and deletes every segment that held them.
 *
 * <p>The commit is atomic, and the deletions follow it. A marker file exists from before the one until after the others,
 * so if the process is killed, the next erasure knows that it has work to finish.
 */
public final class Erasure {
    private static final String MARKERS = "tmp/erasures";
    private static final int MAX_ROUNDS = 3;
    private static final Duration WAIT_FOR_WRITERS = Duration.ofSeconds(10);

    private final Store store;
    private final Storage storage;
    private final ActivitySelection selection;

    /** Listed once in each round, after the long first attempt at its commit. */
    private @Nullable Orphans orphans;

    /** By the rank of the topic. They are computed again only if a retry finds more activities. */
    private final Map<Long, SealCorrection> corrections = new HashMap<>();

    private long found;

    /** The chains of seals and receipts that the round's attempts read or wrote. */
    private final Set<ChainedList<?>> replacedChains = new HashSet<>();

    /**
     * @param commit the erasure's commit, or 0 if the store held nothing to erase
     * @param busy the files and folders that other writers began before the commit and have not finished
     */
    public record Outcome(long commit, long activities, List<String> busy) {}

    public Erasure(Store store, ActivitySelection selection) {
        this.store = store;
        this.selection = selection;
        storage = store.storage();
    }

    /** Whether an erasure is running, was killed, or had to leave files to a busy writer. */
    public static boolean isUnfinished(Storage storage) throws IOException {
        CommitLog commits = new CommitLog(storage);
        return !storage.list(MARKERS).isEmpty()
                || Math.min(
                                new RetainedCommits(storage).oldest(),
                                Arrays.stream(commits.numbers()).min().orElse(0))
                        < commits.lastErasure();
    }

    /** @param eraseDerived removes what other modules keep in the store; it is called while earlier commits can still be read */
    public Outcome run(Consumer<StoreView> eraseDerived) {
        return StoreIo.call("erase from " + store, () -> runRounds(eraseDerived));
    }

    static boolean isOlderThanAMinute(Storage storage, String name) throws IOException {
        return storage.modifiedAt(name).orElse(0) < System.currentTimeMillis() - 60_000;
    }

    /** A writer that read the old history may publish a file just too late to be listed, which takes another round. */
    private Outcome runRounds(Consumer<StoreView> eraseDerived) throws IOException {
        Outcome outcome = new Outcome(0, 0, List.of());
        deleteAbandonedScratch();
        if (!hasWork()) {
            return outcome;
        }
        List<String> markers = new ArrayList<>(storage.list(MARKERS));
        markers.add(mark());
        for (int round = 0;
                round == 0
                        || new Orphans(storage, selection)
                                .anySelected(store.latest().manifest());
                round++) {
            if (round == MAX_ROUNDS) {
                throw new StoreException("other writers keep leaving erased data in " + store + "; stop them.");
            }
            Manifest erasure = commit();
            // Another erasure may have taken the first marker for a dead one's, and committed before this did.
            markers.add(mark());
            List<String> writers = storage.list("tmp");
            try {
                eraseDerived.accept(store.view(erasure));
            } finally {
                deleteFiles(erasure);
            }
            List<String> busy = new ArrayList<>(awaitWriters(writers));
            for (String name : requireNonNull(orphans).incomplete()) {
                if (isOnlyPublished(name)) {
                    busy.add(storage.describe(name));
                }
            }
            outcome = new Outcome(erasure.number(), outcome.activities + found, busy);
        }
        for (String marker : outcome.busy.isEmpty() ? markers : List.<String>of()) {
            storage.delete(MARKERS + "/" + marker);
        }
        return outcome;
    }

    private String mark() throws IOException {
        String name = UUID.randomUUID().toString();
        try (ScratchFolder scratch = storage.scratch()) {
            storage.publish(Files.createFile(scratch.newPath()), MARKERS + "/" + name);
        }
        return name;
    }

    /** Making a scratch folder deletes those of dead writers. */
    private void deleteAbandonedScratch() throws IOException {
        storage.scratch().close();
    }

    /** Reverted activities are still in earlier commits and in results. */
    private boolean hasWork() throws IOException {
        StoreView newest = store.opened(null);
        Manifest manifest = newest.manifest();
        if (manifest.stamp().lastRemoval() > manifest.lastErasure()
                || isUnfinished(storage)
                || selection.find(newest.numbered().segments()).count() > 0) {
            return true;
        }
        Orphans left = new Orphans(storage, selection);
        return left.anySelected(manifest) || manifest.streams().stream().anyMatch(left::affect);
    }

    private boolean isOnlyPublished(String name) throws IOException {
        return storage.exists(name)
                && store.latest()
                        .manifest()
                        .files()
                        .noneMatch(file -> file.name().equals(name));
    }

    private Manifest commit() throws IOException {
        orphans = null;
        found = -1;
        try (ScratchFolder scratch = storage.scratch()) {
            return new HistoryRewriter(storage, selection, scratch)
                    .commit((before, after, selected) -> {
                        orphans = orphans != null ? orphans : new Orphans(storage, selection);
                        if (selected.count() != found) {
                            corrections.clear();
                        }
                        found = selected.count();
                        List<Receipt> receipts = before.receipts().newestWhile(storage, receipt -> true).stream()
                                .map(Receipt::hashed)
                                .toList();
                        Manifest erasure = withStreams(before, after, scratch)
                                .withReceipts(Receipt.CHAIN.ofNewestFirst(receipts, storage, scratch));
                        Stream.of(before, erasure)
                                .flatMap(each -> each.chains().stream())
                                .forEach(replacedChains::add);
                        return Optional.of(erasure.withRemoval(selected.earliest(), true));
                    })
                    .orElseThrow();
        }
    }

    private Manifest withStreams(Manifest before, Manifest after, ScratchFolder scratch) throws IOException {
        List<StreamEntry> streams = new ArrayList<>();
        for (StreamEntry stream : after.streams()) {
            SealCorrection correction = corrections.computeIfAbsent(
                    stream.rank(),
                    rank -> SealCorrection.of(
                            store.view(before).numbered().segments(), selection, stream, before.scale()));
            StreamEntry corrected = correction.applyTo(stream, storage, scratch);
            streams.add(requireNonNull(orphans).affect(stream) ? corrected.ownedBy("") : corrected);
        }
        return after.withStreams(streams);
    }

    /** Commits go first, so that none is ever left without its files. */
    private void deleteFiles(Manifest erasure) throws IOException {
        Set<String> obsolete = requireNonNull(orphans).obsoleteAfter(erasure);
        erasure.files().forEach(file -> obsolete.remove(file.name()));
        for (ChainedList<?> chain : replacedChains) {
            obsolete.addAll(chain.remainingFiles(storage));
        }
        replacedChains.clear();
        for (ChainedList<?> chain : erasure.chains()) {
            chain.remainingFiles(storage).forEach(obsolete::remove);
        }
        new ExpireCommits(storage).commitsBefore(Long.MIN_VALUE);
        for (String name : obsolete) {
            storage.delete(name);
        }
        for (String name : storage.list("tmp")) {
            // Rows that a query on a cluster left, and drafts that are not being uploaded.
            if (name.contains(".rows") || (name.endsWith(".draft") && isOlderThanAMinute(storage, "tmp/" + name))) {
                storage.deleteFolder("tmp/" + name);
            }
        }
    }

    /** Returns the scratch folders among some names that still hold files after a wait. */
    private List<String> awaitWriters(List<String> names) throws IOException {
        List<String> busy = new ArrayList<>(names);
        for (long deadline = System.nanoTime() + WAIT_FOR_WRITERS.toNanos(); ; LockSupport.parkNanos(100_000_000)) {
            deleteAbandonedScratch();
            for (String name : List.copyOf(busy)) {
                if (!name.startsWith(ScratchFolder.PREFIX)
                        || storage.list("tmp/" + name).stream().noneMatch(file -> file.matches("\\d+"))) {
                    busy.remove(name);
                }
            }
            if (busy.isEmpty() || deadline - System.nanoTime() < 0) {
                return busy.stream()
                        .map(name -> storage.describe("tmp/" + name))
                        .toList();
            }
        }
    }
}
