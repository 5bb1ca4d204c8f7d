package dev.varve.state.internal.store;

import dev.varve.schemas.BadInputException;
import dev.varve.state.internal.commit.ChainedList;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.GroupEntry;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.StreamCounts;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.segment.SubsetWriter;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Copies a commit to a new store. Files are immutable, so both stores share them where the file system allows. */
record StoreCopy(StoreView source, Storage from, Storage to) {

    /** Copies the activities up to a time as the target's first commit. */
    Manifest upTo(long time) throws IOException {
        Manifest whole = source.manifest();

        // A group's base depends on all groups before it.
        List<GroupEntry> groups = whole.groups().stream()
                .takeWhile(group -> isWhole(group.layouts().get(0), time))
                .toList();
        List<SegmentEntry> segments = new ArrayList<>(whole.segments());
        segments.removeIf(entry -> !isWhole(entry, time));
        // Offsets, seals and receipts are valid only if every activity is copied.
        boolean all = source.lastTime().orElse(time) <= time;

        List<SegmentEntry> shared = new ArrayList<>(segments);
        shared.addAll(0, groups.stream().flatMap(GroupEntry::files).toList());

        try (ScratchFolder scratch = to.scratch()) {
            for (SegmentEntry file : shared) {
                Path copy = scratch.newPath();
                from.share(file.name(), copy);
                to.publish(copy, file.name());
            }
            for (SegmentEntry cut : whole.parts().toList()) {
                Path path = scratch.newPath();
                if (!shared.contains(cut)
                        && cut.summary().firstTime() <= time
                        && SubsetWriter.copy(
                                Segments.of(cut.open(from, whole.limitOf(cut))),
                                Region.ALL.upTo(time),
                                any -> true,
                                path)) {
                    segments.add(SegmentEntry.publish(to, path));
                }
            }
            ChainedList<Receipt> receipts = all
                    ? Receipt.CHAIN.ofNewestFirst(
                            source.receiptsAfter(0).stream()
                                    .map(each -> each.inCommit(1))
                                    .toList(),
                            to,
                            scratch)
                    : Receipt.CHAIN.empty();
            List<StreamEntry> streams = new ArrayList<>();
            for (StreamEntry stream : whole.streams()) {
                if (all) {
                    ChainedList<Seal> seals = Seal.CHAIN.ofNewestFirst(
                            source.sealsAfter(stream, 0).stream()
                                    .map(seal -> seal.inCommit(1))
                                    .toList(),
                            to,
                            scratch);
                    streams.add(stream.advanced(stream.position(), StreamCounts.NONE, seals));
                } else {
                    streams.add(stream.detached());
                }
            }
            return new CommitLog(to).commit(scratch, whole.directed(), next -> {
                if (next.number() > 1) {
                    throw new BadInputException("a graph has appeared in " + to.describe("") + "; name a new folder.");
                }
                Manifest copy = next.withSources(whole.sources(), whole.scale())
                        .withGroups(groups)
                        .withReceipts(receipts)
                        .withNewActivities(segments);
                for (StreamEntry stream : streams) {
                    copy = copy.withStream(stream.ownedBy(""));
                }
                return copy;
            });
        }
    }

    private boolean isWhole(SegmentEntry part, long time) {
        return part.summary().lastTime() <= time && source.manifest().limitOf(part) == null;
    }
}
