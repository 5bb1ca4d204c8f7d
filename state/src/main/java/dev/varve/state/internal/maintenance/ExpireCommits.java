package dev.varve.state.internal.maintenance;

import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.ChainedList;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Deletes old commits and the files that only they need. The newest commit always has the whole history. */
public final class ExpireCommits {
    /** A file that no commit lists may be part of one in the making, or of a checkpoint that is still to be restored. */
    private static final Duration ORPHAN_GRACE = Duration.ofDays(1);

    private final Storage storage;
    private final CommitLog commits;

    /** What was deleted. */
    public record Deleted(long commits, long files) {}

    public ExpireCommits(Storage storage) {
        this.storage = storage;
        commits = new CommitLog(storage);
    }

    /**
     * Deletes the commits made before a time, oldest first, so that those left are always consecutive. A file is listed by
     * consecutive commits too, so the oldest that stays tells which files do.
     */
    public Deleted commitsBefore(long time) throws IOException {
        long[] numbers = commits.numbers();
        Set<String> files = new HashSet<>();
        Manifest previous = null;
        int expired = 0;
        for (; expired < numbers.length; expired++) {
            Manifest manifest = commits.readIfRetained(numbers[expired]).orElse(null);
            boolean newest = expired == numbers.length - 1;
            if (manifest == null && newest) {
                // A rival has expired even this one.
                return new Deleted(0, 0);
            } else if (manifest != null) {
                // One that the next did not grow from is a late writer's in a freed number, and it may commit its files
                // again.
                if (previous != null && manifest.descendsFrom(previous)) {
                    previous.files().forEach(file -> files.add(file.name()));
                }
                if (newest || manifest.stamp().committedAt() >= time) {
                    manifest.files().forEach(file -> files.remove(file.name()));
                    break;
                }
                previous = manifest;
            }
        }
        commits.expire(Arrays.copyOf(numbers, expired));
        for (String file : files) {
            storage.delete(file);
        }
        return new Deleted(expired, files.size());
    }

    /** Old commits, and then strays. */
    public Deleted allOlderThan(Duration age) {
        try {
            long now = System.currentTimeMillis();
            Deleted deleted = commitsBefore(now + 1 - age.toMillis());
            return new Deleted(deleted.commits, deleted.files + deleteOrphans(now));
        } catch (IOException e) {
            throw StoreException.failed("delete old commits of " + storage.describe(""), e);
        }
    }

    /** Deletes what killed writers published and never committed, and returns how many files. */
    public long deleteOrphans(long now) throws IOException {
        Set<String> orphans = findOrphans(now);
        if (!orphans.isEmpty() && storage.finishesOthersWrites()) {
            // A commit of nothing first settles whether a dead writer's stands, which would need its files.
            try (ScratchFolder scratch = storage.scratch()) {
                commits.commitIf(scratch, Optional::of);
            }
            orphans.retainAll(findOrphans(now));
        }
        for (String orphan : orphans) {
            storage.delete(orphan);
        }
        return orphans.size();
    }

    private Set<String> findOrphans(long now) throws IOException {
        Set<String> orphans = new HashSet<>();
        for (String folder : List.of("segments", Seal.CHAIN.folder(), Receipt.CHAIN.folder())) {
            storage.list(folder).stream()
                    .filter(name -> name.matches("[-0-9a-f]{36}\\.(segment|seals|receipts)"))
                    .forEach(name -> orphans.add(folder + "/" + name));
        }
        Manifest newest = commits.latest().orElseThrow();
        newest.files().forEach(file -> orphans.remove(file.name()));
        for (ChainedList<?> chain : newest.chains()) {
            chain.files(storage).forEach(orphans::remove);
        }
        for (String young : List.copyOf(orphans)) {
            if (storage.modifiedAt(young).orElse(now) >= now - ORPHAN_GRACE.toMillis()) {
                orphans.remove(young);
            }
        }
        for (long number : orphans.isEmpty() ? new long[0] : commits.numbers()) {
            commits.readIfRetained(number)
                    .ifPresent(manifest -> manifest.files().forEach(file -> orphans.remove(file.name())));
        }
        return orphans;
    }
}
