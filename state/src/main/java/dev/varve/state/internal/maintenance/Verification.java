package dev.varve.state.internal.maintenance;

import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.ChainedList;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Checks every byte of every retained commit and its files. Each problem names a damaged or missing file. */
public record Verification(long files, List<String> problems) {

    public static Verification of(Storage storage) throws IOException {
        CommitLog commits = new CommitLog(storage);
        Set<String> problems = new LinkedHashSet<>();
        Set<String> checked = new HashSet<>();
        long[] numbers = commits.numbers();
        long oldest = Arrays.stream(numbers).min().orElse(1);
        long newest = Arrays.stream(numbers).max().orElse(0);
        for (long number = oldest; number <= newest; number++) {
            long commit = number;
            List<String> own = new ArrayList<>();
            attempt(storage, own, () -> {
                Manifest manifest = commits.read(commit);
                manifest.files()
                        .filter(file -> checked.add(file.name()))
                        .forEach(file ->
                                attempt(storage, own, () -> file.open(storage).verify()));
                for (ChainedList<?> chain : manifest.chains()) {
                    if (!chain.older().isEmpty() && checked.add(chain.older())) {
                        attempt(storage, own, () -> chain.files(storage));
                    }
                }
            });
            // A commit that expired during the check is not a problem.
            if (!own.isEmpty()
                    && commit >= Arrays.stream(commits.numbers()).min().orElse(0)) {
                problems.addAll(own);
            } else if (!own.isEmpty()) {
                checked.clear();
            }
        }
        attempt(storage, problems, () -> {
            commits.verifyHint();
            commits.latest();
        });
        return new Verification((long) checked.size() + numbers.length, List.copyOf(problems));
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
