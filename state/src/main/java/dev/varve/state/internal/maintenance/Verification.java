package dev.varve.state.internal.maintenance;

import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.Anchor;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.PackedCommits;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Checks every byte of every retained commit and its files. Each problem names a damaged or missing file. */
public record Verification(long files, List<String> problems) {

    public static Verification of(Storage storage) throws IOException {
        CommitLog commits = new CommitLog(storage);
        Set<String> problems = new LinkedHashSet<>();
        Set<String> checked = new HashSet<>();
        long[] numbers = commits.numbers();
        PackedCommits listed = PackedCommits.list(storage);
        long oldest = listed.firstUnpacked() > 1
                ? listed.firstUnpacked()
                : Arrays.stream(numbers).min().orElse(1);
        long newest = Arrays.stream(numbers).max().orElse(0);
        for (long number = oldest; number <= newest; number++) {
            long commit = number;
            List<String> own = new ArrayList<>();
            attempt(storage, own, () -> {
                check(storage, commits.read(commit).files(), checked, own);
            });
            // A commit that was packed or expired during the check is not a problem.
            if (!own.isEmpty() && commit >= PackedCommits.list(storage).firstUnpacked()) {
                problems.addAll(own);
            } else if (!own.isEmpty()) {
                checked.clear();
            }
        }
        attempt(
                storage,
                problems,
                () -> problems.addAll(PackedCommits.read(storage, packs -> checkPacks(packs, checked))));
        attempt(storage, problems, () -> {
            commits.verifyHint();
            if (commits.latest().isPresent()) {
                checked.addAll(new ExpireCommits(storage).chainFiles());
            }
        });
        return new Verification((long) checked.size() + numbers.length, List.copyOf(problems));
    }

    private static List<String> checkPacks(PackedCommits packs, Set<String> checked) throws IOException {
        packs.verify();
        List<String> problems = new ArrayList<>();
        for (Anchor anchor : packs.anchors()) {
            List<String> own = new ArrayList<>();
            check(packs.storage(), anchor.files(), checked, own);
            if (anchor.number() >= PackedCommits.list(packs.storage()).floor()) {
                problems.addAll(own);
            }
        }
        return problems;
    }

    private static void check(Storage storage, Stream<SegmentEntry> files, Set<String> checked, List<String> problems) {
        files.filter(file -> checked.add(file.name()))
                .forEach(file ->
                        attempt(storage, problems, () -> file.open(storage).verify()));
    }

    private static void attempt(Storage storage, Collection<String> problems, BackgroundMaintenance.Task check) {
        try {
            check.run();
        } catch (StoreException e) {
            problems.add(e.message().toString());
        } catch (IOException e) {
            StoreException failure = StoreException.failed("read " + storage.describe(""), e);
            problems.add(failure.message().toString());
        }
    }
}
