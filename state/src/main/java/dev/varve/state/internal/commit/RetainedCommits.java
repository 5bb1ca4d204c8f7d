package dev.varve.state.internal.commit;

import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Reads any retained commit, whether it has a file of its own or has been packed. */
public record RetainedCommits(Storage storage) {
    /** After more commits than this, hiding activities in every file is quicker than reading each commit. */
    private static final int MAX_READ_FOR_CUT = 256;

    /** The number of the oldest, or 0 if there is none. */
    public long oldest() throws IOException {
        long[] numbers = new CommitLog(storage).numbers();
        PackedCommits packs = PackedCommits.list(storage);
        return packs.oldest()
                .orElse(LongStream.of(numbers)
                        .filter(number -> number >= packs.floor())
                        .min()
                        .orElse(packs.floor()));
    }

    public Optional<Manifest> read(long number) throws IOException {
        Optional<Manifest> own = new CommitLog(storage).readOwnFile(number);
        return PackedCommits.read(storage, packs -> {
            if (number >= packs.firstUnpacked()) {
                return own;
            }
            Optional<CommitSummary> packed = packs.find(number);
            return packed.isEmpty() ? Optional.empty() : cut(packed.get());
        });
    }

    /** Whether a summary is that of a retained commit. One that has expired cannot be told from another store's. */
    public boolean contains(CommitSummary commit) throws IOException {
        return read(commit.number())
                .map(CommitSummary::of)
                .filter(commit::equals)
                .isPresent();
    }

    /**
     * The commit that a summary was made of, which must be this store's, also if it has expired. Empty if it has expired
     * and activities were taken back since.
     */
    public Optional<Manifest> restore(CommitSummary commit) throws IOException {
        Optional<Manifest> retained = read(commit.number());
        return retained.isPresent()
                ? retained.filter(found -> CommitSummary.of(found).equals(commit))
                : cut(commit);
    }

    /** The summaries of the newest commits, newest first. */
    public List<CommitSummary> newest(int count) throws IOException {
        CommitLog commits = new CommitLog(storage);
        long newest = commits.latest().map(Manifest::number).orElse(0L);
        NavigableMap<Long, CommitSummary> found = new TreeMap<>();
        readOwnFiles(newest - count, newest)
                .forEach(manifest -> found.put(manifest.number(), CommitSummary.of(manifest)));
        PackedCommits.read(
                        storage,
                        packs -> packs.summaries(newest - count + 1, newest).toList())
                .forEach(commit -> found.put(commit.number(), commit));
        return List.copyOf(found.descendingMap().values());
    }

    /**
     * The earliest time whose snapshot may differ between two commits. It is the lowest long if commits between them have
     * expired, or if finding out would take more than {@code maxFiles} reads.
     */
    public long earliestChange(long earlier, long later, int maxFiles) throws IOException {
        List<Manifest> own = readOwnFiles(Math.max(earlier, later - maxFiles), later);
        return PackedCommits.read(storage, packs -> {
            long unpacked = Math.max(earlier + 1, packs.firstUnpacked());
            if (later < earlier
                    || later - own.size() >= unpacked
                    || (earlier + 1 < Math.min(later + 1, unpacked)
                            && packs.oldest().orElse(Long.MAX_VALUE) > earlier + 1)) {
                return Long.MIN_VALUE;
            }
            return own.stream()
                    .filter(commit -> commit.number() >= unpacked)
                    .mapToLong(commit -> commit.stamp().earliestChange())
                    .reduce(packs.earliestChange(earlier + 1, later), Math::min);
        });
    }

    /** Reads back from one commit to just after another, as far as they have files of their own. */
    private List<Manifest> readOwnFiles(long after, long last) throws IOException {
        List<Manifest> found = new ArrayList<>();
        for (long number = last; number > Math.max(0, after) && found.size() == last - number; number--) {
            new CommitLog(storage).readOwnFile(number).ifPresent(found::add);
        }
        return found;
    }

    /** Reads a commit from the files of the last one that still has all its activities. */
    private Optional<Manifest> cut(CommitSummary commit) throws IOException {
        Manifest newest = new CommitLog(storage).latest().orElse(null);
        if (newest == null || commit.number() < newest.lastErasure() || !commit.mayPrecede(newest)) {
            return Optional.empty();
        }
        Anchor files = Anchor.of(newest);
        while (files != null && files.lastRemoval() > commit.number()) {
            files = anchor(files.lastRemoval() - 1);
        }
        return files == null
                ? Optional.empty()
                : Optional.of(commit.readFrom(
                        files, newest, earliestChange(commit.number(), files.number(), MAX_READ_FOR_CUT)));
    }

    private @Nullable Anchor anchor(long number) throws IOException {
        Optional<Anchor> own = new CommitLog(storage).readOwnFile(number).map(Anchor::of);
        return PackedCommits.read(
                        storage,
                        packs -> number >= packs.firstUnpacked()
                                ? own
                                : packs.anchors().stream()
                                        .filter(anchor -> anchor.number() == number)
                                        .findFirst())
                .orElse(null);
    }
}
