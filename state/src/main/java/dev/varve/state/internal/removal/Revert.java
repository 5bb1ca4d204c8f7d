package dev.varve.state.internal.removal;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.CommitSummary;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.commit.RetainedCommits;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoreIo;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Takes back what one import or request added. Earlier commits stay as they were. */
public final class Revert {
    private static final int SUGGESTED_IMPORTS = 5;
    private static final int MAX_COMMITS_READ = 10_000;

    /**
     * @param commit the new commit, or 0 if the activities were gone already
     */
    public record Outcome(long commit, long activities) {}

    private Revert() {}

    /** @throws BadInputException if the commit is not retained, or is not an import */
    public static Outcome of(Store store, long number) {
        return StoreIo.call("write to " + store, () -> run(store, store.atCommit(number)));
    }

    private static Outcome run(Store store, StoreView commit) throws IOException {
        Storage storage = store.storage();
        CommitSummary imported = commit.summary();
        if (!imported.isImport()) {
            throw notAnImport(storage, imported.number());
        }
        ActivitySelection selection = new ActivitySelection(
                OptionalLong.of(imported.sources() - 1),
                List.of(),
                imported.stamp().earliestChange(),
                imported.lastTime());
        List<Receipt> cancellations = commit.receiptsAfter(imported.number() - 1).stream()
                .filter(Receipt::isOfFile)
                .toList();
        Optional<TimeScale> scaleBefore =
                new RetainedCommits(storage).read(imported.number() - 1).map(Manifest::scale);
        long[] count = {0};
        try (ScratchFolder scratch = storage.scratch()) {
            Optional<Manifest> committed = new HistoryRewriter(storage, selection, scratch)
                    .commit((before, after, found) -> {
                        count[0] = found.count();
                        if (found.count() == 0) {
                            return Optional.empty();
                        }
                        // The import may have set the graph's kind of time, perhaps wrongly.
                        boolean empty = after.parts().findAny().isEmpty()
                                && after.streams().isEmpty();
                        TimeScale scale = empty
                                ? TimeScale.UNTIMED
                                : scaleBefore
                                        .filter(any -> after.sources() == imported.sources())
                                        .orElse(after.scale());
                        List<Receipt> cancelled = cancellations.stream()
                                .map(receipt -> receipt.cancelledIn(after.number()))
                                .toList();
                        return Optional.of(after.withRemoval(found.earliest(), false)
                                .withScale(scale)
                                .withReceipts(after.receipts().with(cancelled, storage, scratch)));
                    });
            return new Outcome(committed.map(Manifest::number).orElse(0L), count[0]);
        }
    }

    private static BadInputException notAnImport(Storage storage, long number) throws IOException {
        List<String> imports = new RetainedCommits(storage)
                .newest(MAX_COMMITS_READ).stream()
                        .filter(CommitSummary::isImport)
                        .limit(SUGGESTED_IMPORTS)
                        .map(commit -> Long.toString(commit.number()))
                        .toList();
        String advice = imports.isEmpty() ? "" : "the latest that are: " + String.join(", ", imports) + ". Otherwise ";
        return new BadInputException("commit " + number + " is not an import or a POST; " + advice
                + "take out its range of time with varve erase.");
    }
}
