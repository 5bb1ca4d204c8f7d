package dev.varve.state.internal.removal;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.SegmentSummary;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoreIo;
import dev.varve.state.internal.store.Store;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;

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
        return StoreIo.call(
                "write to " + store, () -> run(store, store.atCommit(number).manifest()));
    }

    private static Outcome run(Store store, Manifest imported) throws IOException {
        Storage storage = store.storage();
        SegmentSummary added = importedSegment(imported)
                .orElseThrow(() -> notAnImport(store, imported.number()))
                .summary();
        ActivitySelection selection = new ActivitySelection(
                OptionalLong.of(imported.sources() - 1), List.of(), added.firstTime(), added.lastTime());
        List<Receipt> cancellations =
                imported.receipts().newestWhile(storage, receipt -> receipt.commit() == imported.number()).stream()
                        .filter(Receipt::isOfFile)
                        .toList();
        Optional<TimeScale> scaleBefore =
                new CommitLog(storage).readIfRetained(imported.number() - 1).map(Manifest::scale);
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

    /**
     * The segment that a commit added, if it is an import. An import takes the next rank and lists its segment last. A
     * clone's first commit may hold several sources.
     */
    private static Optional<SegmentEntry> importedSegment(Manifest commit) {
        long rank = commit.sources() - 1;
        boolean adds = commit.stamp().earliestChange() != Manifest.NO_CHANGE
                && commit.stamp().lastRemoval() != commit.number();
        boolean own = commit.streams().stream().noneMatch(stream -> stream.rank() == rank)
                && (commit.number() > 1 || (rank == 0 && commit.groups().isEmpty()));
        return commit.segments().stream()
                .reduce((earlier, later) -> later)
                .filter(last -> adds && own && last.firstSource() == OrderKey.source(rank, 0));
    }

    private static BadInputException notAnImport(Store store, long number) {
        CommitLog commits = new CommitLog(store.storage());
        long newest = store.latest().commit();
        List<String> imports = LongStream.iterate(newest, each -> each > 0, each -> each - 1)
                .limit(MAX_COMMITS_READ)
                .mapToObj(each -> StoreIo.call("read " + store, () -> commits.readIfRetained(each)))
                .takeWhile(Optional::isPresent)
                .flatMap(Optional::stream)
                .filter(commit -> importedSegment(commit).isPresent())
                .limit(SUGGESTED_IMPORTS)
                .map(commit -> Long.toString(commit.number()))
                .toList();
        String advice = imports.isEmpty() ? "" : "the latest that are: " + String.join(", ", imports) + ". Otherwise ";
        return new BadInputException("commit " + number + " is not an import or a POST; " + advice
                + "take out its range of time with varve erase.");
    }
}
