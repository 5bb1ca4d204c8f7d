package dev.varve.state.internal.maintenance;

import dev.varve.state.internal.commit.Anchor;
import dev.varve.state.internal.commit.ChainedList;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.PackCommits;
import dev.varve.state.internal.commit.PackedCommits;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoreIo;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;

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
     * file are consecutive too, so the anchors and the oldest commit with a file of its own show which files must stay.
     */
    public Deleted commitsBefore(long time) throws IOException {
        return PackedCommits.read(storage, packs -> commitsBefore(time, packs));
    }

    private Deleted commitsBefore(long time, PackedCommits packs) throws IOException {
        long lastErasure = commits.lastErasure();
        long[] numbers = commits.numbers();
        OptionalLong packed = packs.firstCommittedFrom(lastErasure, time);
        long graceFrom = storage.keepsOpenFiles()
                ? Long.MAX_VALUE
                : Math.max(time, System.currentTimeMillis() - Storage.READERS_GRACE.toMillis());
        Set<String> files = new HashSet<>();
        Manifest kept = null;
        Manifest previous = null;
        for (int i = 0; i < numbers.length && kept == null; i++) {
            Manifest manifest = commits.readOwnFile(numbers[i]).orElse(null);
            if (manifest != null) {
                // If this commit does not descend from the previous one, a slow writer put that one in a freed number,
                // and may yet commit its files again.
                if (previous != null && manifest.descendsFrom(previous)) {
                    previous.files().forEach(file -> files.add(file.name()));
                }
                boolean young = packed.isPresent()
                        || i == numbers.length - 1
                        || (manifest.number() >= lastErasure
                                && (manifest.stamp().committedAt() >= time || isRecent(numbers[i + 1], graceFrom)));
                kept = young && manifest.number() >= packs.firstUnpacked() ? manifest : null;
                previous = manifest;
            }
        }
        if (kept == null || PackedCommits.list(storage).firstUnpacked() > packs.firstUnpacked()) {
            // Another process has packed or expired some of the commits that were listed.
            return Arrays.equals(numbers, commits.numbers()) && packs.equals(PackedCommits.list(storage))
                    ? new Deleted(0, 0)
                    : commitsBefore(time);
        }
        long unpacked = kept.number();
        long oldest = packed.orElse(unpacked);
        List<Anchor> anchors = packs.anchors();
        anchors.stream().flatMap(Anchor::files).forEach(file -> files.add(file.name()));
        Stream.concat(
                        kept.files(),
                        anchors.stream()
                                .filter(anchor -> anchor.number() >= oldest)
                                .flatMap(Anchor::files))
                .forEach(file -> files.remove(file.name()));
        long expired = Math.max(0, oldest - packs.oldest().orElse(Math.max(packs.floor(), numbers[0])));
        try {
            if (expired > 0) {
                packs.raiseFloor(oldest);
            }
        } catch (IOException full) {
            // Expiry must be able to make room. Without packs, the deleted files say as much as the floor would.
            if (!packs.ranges().isEmpty()) {
                throw full;
            }
        }
        commits.delete(
                LongStream.of(numbers).filter(number -> number < unpacked).toArray());
        PackedCommits.list(storage).deleteObsolete();
        for (String file : files) {
            storage.delete(file);
        }
        return new Deleted(expired, files.size());
    }

    /** Whether a commit replaced the one before it so lately that readers may still have that one open. */
    private boolean isRecent(long successor, long since) throws IOException {
        return since != Long.MAX_VALUE
                && commits.readOwnFile(successor)
                        .filter(next -> next.stamp().committedAt() >= since)
                        .isPresent();
    }

    /** Deletes old commits, packs the rest if that is due, and then deletes orphan files. */
    public Deleted allOlderThan(Duration age) {
        long now = System.currentTimeMillis();
        return StoreIo.call("delete old commits of " + storage.describe(""), () -> {
            Deleted deleted = commitsBefore(now + 1 - age.toMillis());
            new PackCommits(storage).run();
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
        return findOrphans(Long.MAX_VALUE);
    }

    /** The files of the newest commit's chains, which a later commit may delete while they are listed. */
    List<String> chainFiles() throws IOException {
        for (Manifest newest = commits.latest().orElseThrow(); ; ) {
            try {
                List<String> files = new ArrayList<>();
                for (ChainedList<?> chain : newest.chains()) {
                    files.addAll(chain.files(storage));
                }
                return files;
            } catch (NoSuchFileException e) {
                Manifest later = commits.latest().orElseThrow();
                if (later.number() == newest.number()) {
                    throw e;
                }
                newest = later;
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
        chainFiles().forEach(orphans::remove);
        for (String young : List.copyOf(orphans)) {
            if (storage.modifiedAt(young).orElse(now) >= now - ORPHAN_GRACE.toMillis()) {
                orphans.remove(young);
            }
        }
        for (long number : orphans.isEmpty() ? new long[0] : commits.numbers()) {
            commits.readOwnFile(number)
                    .ifPresent(manifest -> manifest.files().forEach(file -> orphans.remove(file.name())));
        }
        PackedCommits.read(storage, PackedCommits::anchors).stream()
                .flatMap(Anchor::files)
                .forEach(file -> orphans.remove(file.name()));
        return orphans;
    }
}
