package dev.varve.state.internal.commit;

import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Moves old commits into packs, and deletes the files that only they listed. Such a commit is then read from the newest
 * one's files. Several processes may do this at once, and any may be killed.
 */
public final class PackCommits {
    /** This many of the newest commits keep their own files, and packing waits for as many again. */
    private static final int KEPT = 16;

    private static final int MAX_AT_ONCE = 4096;
    private static final long MIN_BYTES_TO_FREE = 16 << 10;

    private final Storage storage;
    private final CommitLog commits;
    private final boolean keepsOpenFiles;

    public PackCommits(Storage storage) {
        this.storage = storage;
        commits = new CommitLog(storage);
        keepsOpenFiles = storage.keepsOpenFiles();
    }

    /** As {@link #run}, but less often on a file system where looking is costly. */
    public void after(long commit) throws IOException {
        if (commit % KEPT == 0 || keepsOpenFiles) {
            run();
        }
    }

    /** Packs if many commits have files of their own, or if those add more than half to the newest commit's size. */
    public void run() throws IOException {
        boolean more = true;
        while (more) {
            more = PackedCommits.read(storage, this::packSome);
        }
    }

    /** Returns whether there may be more to pack. */
    private boolean packSome(PackedCommits packs) throws IOException {
        long[] all = commits.numbers();
        long[] numbers = LongStream.of(all)
                .filter(number -> number >= packs.firstUnpacked())
                .toArray();
        boolean many = numbers.length >= 2 * KEPT;
        List<Manifest> loose = read(numbers, many ? Math.min(MAX_AT_ONCE, numbers.length - KEPT) + 1 : numbers.length);
        // The commits before an erasure are about to expire.
        if (loose.size() < 2
                || loose.get(0).number() < loose.get(loose.size() - 1).lastErasure()
                || !(many || isWasteful(loose))
                || !packs.equals(PackedCommits.list(storage))) {
            return false;
        }
        List<Manifest> old = loose.subList(0, loose.size() - 1);
        List<Anchor> anchors = IntStream.range(0, old.size())
                .filter(i -> loose.get(i + 1).stamp().lastRemoval() > old.get(i).number())
                .mapToObj(i -> Anchor.of(old.get(i)))
                .toList();
        Set<String> files =
                old.stream().flatMap(Manifest::files).map(SegmentEntry::name).collect(Collectors.toSet());
        Stream.of(packs.anchors(), anchors, List.of(Anchor.of(loose.get(old.size()))))
                .flatMap(List::stream)
                .flatMap(Anchor::files)
                .forEach(file -> files.remove(file.name()));
        packs.append(old.stream().map(CommitSummary::of).toList(), anchors);
        commits.delete(LongStream.of(all)
                .filter(number -> number < loose.get(old.size()).number())
                .toArray());
        for (String file : files) {
            storage.delete(file);
        }
        PackedCommits.list(storage).deleteObsolete();
        return many;
    }

    /** Reads a run of commits, up to the first that another process has taken away, or that readers may still be using. */
    private List<Manifest> read(long[] numbers, int count) throws IOException {
        long until = keepsOpenFiles ? Long.MAX_VALUE : System.currentTimeMillis() - Storage.READERS_GRACE.toMillis();
        List<Manifest> run = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Manifest next = commits.readOwnFile(numbers[i]).orElse(null);
            if (next == null
                    || next.stamp().committedAt() > until
                    || (i > 0 && (numbers[i] != numbers[i - 1] + 1 || !next.descendsFrom(run.get(i - 1))))) {
                break;
            }
            run.add(next);
        }
        return run;
    }

    private static boolean isWasteful(List<Manifest> loose) {
        Map<String, Long> bytes = new HashMap<>();
        loose.stream().flatMap(Manifest::files).forEach(file -> bytes.put(file.name(), file.bytes()));
        long newest = loose.get(loose.size() - 1)
                .files()
                .mapToLong(SegmentEntry::bytes)
                .sum();
        long manifests =
                loose.stream().mapToLong(manifest -> manifest.encode().size()).sum();
        long extra = bytes.values().stream().mapToLong(each -> each).sum() + manifests - newest;
        return extra > Math.max(MIN_BYTES_TO_FREE, newest / 2);
    }
}
