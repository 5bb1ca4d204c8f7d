package dev.varve.state.internal.store;

import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import dev.varve.state.GraphImport;
import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.DuplicateInputException;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.PackCommits;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.commit.ReceiptIndex;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.SegmentMerger;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.SegmentSorter;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoreIo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Sorts activities into one segment, and commits it. */
public final class StoreImport extends GraphImport {
    private final Storage storage;
    private final ReceiptIndex known;
    private final boolean directed;
    private final ScratchFolder scratch;
    private final SegmentSorter sorter;

    private long position;
    private boolean done;

    /** The last erasure before the segment was published; see {@link CommitLog#lastErasure}. */
    private long publishedAfter;

    StoreImport(Storage storage, ReceiptIndex known, boolean directed, long heapBytes) throws IOException {
        this.storage = storage;
        this.known = known;
        this.directed = directed;
        scratch = storage.scratch();
        sorter = new SegmentSorter(directed, scratch, heapBytes);
    }

    @Override
    public void add(Activity activity) {
        requireOpen();
        // The sort keeps the order within one edge or vertex. Otherwise order matters only across these two operations,
        // so only they advance the position, and most files need no bits for it.
        boolean barrier = activity.op() == Op.REMOVE_VERTEX || activity.op() == Op.UPDATE_VERTEX;
        try {
            sorter.add(activity, 0, barrier ? position + 1 : position);
        } catch (IOException e) {
            done = true;
            throw StoreException.failed(action(), e);
        }
        position += barrier ? 2 : 0;
    }

    @Override
    public StoreView commit(TimeScale scale) {
        try {
            return commit(scale, List.of(), false);
        } catch (BadInputException e) {
            // The advice names an option of importing files, which a caller in Java does not have.
            throw new BadInputException(e.message().withoutParameters(), e);
        }
    }

    /**
     * As {@link #commit(TimeScale)}, with receipts for the input.
     *
     * @param again whether to commit even if the input was imported before
     * @throws DuplicateInputException if an earlier commit has a receipt with one of their keys
     */
    public StoreView commit(TimeScale scale, List<Receipt> receipts, boolean again) {
        requireOpen();
        done = true;
        return new StoreView(storage, StoreIo.call(action(), () -> publish(scale, receipts, again)));
    }

    /** Segments that are due for merging are merged in the same commit, so that they stay few. */
    private Manifest publish(TimeScale scale, List<Receipt> receipts, boolean again) throws IOException {
        Path sorted = sorter.activities() == 0 ? null : sorter.finish();
        CommitLog commits = new CommitLog(storage);
        Optional<Manifest> before = commits.latest();
        long lastErasure = before.map(Manifest::lastErasure).orElse(0L);
        List<SegmentEntry> due = before.map(SegmentMerger::due).orElse(List.of());
        List<SegmentEntry> merged = due.isEmpty() ? List.of() : tryMerge(due);
        publishedAfter = lastErasure;
        List<SegmentEntry> added =
                new ArrayList<>(sorted == null ? List.of() : List.of(SegmentEntry.publish(storage, sorted)));
        Manifest committed;
        try {
            committed = commits.commit(scratch, directed, next -> {
                next.requireDirection(directed);
                List<Receipt> earlier = again ? List.of() : known.earlier(receipts, next);
                if (!earlier.isEmpty()) {
                    throw new DuplicateInputException(earlier);
                }
                if (sorted != null && next.lastErasure() != publishedAfter) {
                    publishedAfter = next.lastErasure();
                    storage.delete(added.set(0, publishAgain(sorted)).name());
                }
                List<Receipt> given = receipts.stream()
                        .map(receipt -> receipt.inCommit(next.number()))
                        .toList();
                long source = OrderKey.source(next.sources(), 0);
                List<SegmentEntry> ranked = added.stream()
                        .map(entry -> entry.withFirstSource(source))
                        .toList();
                return (!merged.isEmpty() && next.segments().containsAll(due) && next.lastErasure() == lastErasure
                                ? next.replacing(due, merged)
                                : next)
                        .withSources(1, scale)
                        .withReceipts(next.receipts().with(given, storage, scratch))
                        .withNewActivities(ranked);
            });
        } catch (BadInputException | DuplicateInputException refused) {
            // After any other failure the commit may have taken effect, so its segments must stay.
            for (SegmentEntry entry :
                    Stream.concat(added.stream(), merged.stream()).toList()) {
                storage.delete(entry.name());
            }
            throw refused;
        }
        if (!merged.isEmpty() && !committed.segments().containsAll(merged)) {
            storage.delete(merged.get(0).name());
        }
        try {
            new PackCommits(storage).after(committed.number());
        } catch (IOException | StoreException e) {
            // The commit stands, and the next writer packs.
        }
        return committed;
    }

    private SegmentEntry publishAgain(Path sorted) throws IOException {
        if (!Files.exists(sorted)) {
            // Without hard links, publishing has moved the file.
            throw new StoreException(
                    "an erase has just deleted this import's file, so nothing was imported; run it again.");
        }
        return SegmentEntry.publish(storage, sorted);
    }

    private List<SegmentEntry> tryMerge(List<SegmentEntry> due) throws IOException {
        try {
            return List.of(SegmentMerger.publishMerged(storage, due, scratch));
        } catch (StoreException goneOrDamaged) {
            // Readers will report the missing or damaged segment; it need not block this import.
            return List.of();
        }
    }

    @Override
    public void close() {
        done = true;

        scratch.close();
    }

    private void requireOpen() {
        if (done) {
            throw new IllegalStateException("this import has ended");
        }
    }

    private String action() {
        return "write to " + storage.describe("");
    }
}
