package dev.varve.state.internal.maintenance;

import dev.varve.state.internal.commit.ChainedList;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoreIo;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Deletes old commits and the files that only they need. The newest commit always has the whole history. */
public final class ExpireCommits {
    /** An unlisted file may belong to a commit in progress, or to a checkpoint that is yet to be restored. */
    private static final Duration ORPHAN_GRACE = Duration.ofDays(1);

    private final Storage storage;
    private final CommitLog commits;

    /** How many commits and files were deleted. */
    public record Deleted(long commits, long files) {}

    public ExpireCommits(Storage storage) {
        this.storage = storage;
        commits = new CommitLog(storage);
    }

    /**
     * Deletes the commits made before a time or before the last erasure, oldest first, so that the rest stay consecutive. The commits that list a
     * file are consecutive too, so the oldest retained commit shows which files must stay.
     */
    public Deleted commitsBefore(long time) throws IOException {
        long lastErasure = commits.lastErasure();
        long[] numbers = commits.numbers();
        Set<String> files = new HashSet<>();
        Manifest previous = null;
        int expired = 0;
        for (; expired < numbers.length; expired++) {
            Manifest manifest = commits.readIfRetained(numbers[expired]).orElse(null);
            boolean newest = expired == numbers.length - 1;
            if (manifest == null && newest) {
                // Another process has expired even the newest commit that was listed.
                return new Deleted(0, 0);
            } else if (manifest != null) {
                // If this commit does not descend from the previous one, a slow writer put that one in a freed number,
                // and may yet commit its files again.
                if (previous != null && manifest.descendsFrom(previous)) {
                    previous.files().forEach(file -> files.add(file.name()));
                }
                if (newest || (manifest.stamp().committedAt() >= time && manifest.number() >= lastErasure)) {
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

    /** Deletes old commits, and then orphan files. */
    public Deleted allOlderThan(Duration age) {
        long now = System.currentTimeMillis();
        return StoreIo.call("delete old commits of " + storage.describe(""), () -> {
            Deleted deleted = commitsBefore(now + 1 - age.toMillis());
            return new Deleted(deleted.commits, deleted.files + deleteOrphans(now));
        });
    }

    /** Deletes the files that killed writers published but never committed, and returns their number. */
    public long deleteOrphans(long now) throws IOException {
        Set<String> orphans = findOrphans(now);
        if (!orphans.isEmpty() && storage.finishesOthersWrites()) {
            // A dead writer's commit may still be completed, and would need its files. An empty commit settles that.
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

    /** The files that no retained commit needs, however young they are. */
    public Set<String> unlisted() throws IOException {
        for (long lastErasure = commits.lastErasure(); ; lastErasure = commits.lastErasure()) {
            try {
                return findOrphans(Long.MAX_VALUE);
            } catch (NoSuchFileException e) {
                // An erasure replaces the chains of seals and receipts.
                if (commits.lastErasure() == lastErasure) {
                    throw e;
                }
            }
        }
    }

    private Set<String> findOrphans(long now) throws IOException {
        Set<String> orphans = new HashSet<>();
        for (String folder : List.of("segments", Seal.CHAIN.folder(), Receipt.CHAIN.folder())) {
            storage.list(folder).forEach(name -> orphans.add(folder + "/" + name));
        }
        orphans.removeIf(name -> !name.matches("[a-z]+/[-0-9a-f]{36}\\.(segment|seals|receipts)"));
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
