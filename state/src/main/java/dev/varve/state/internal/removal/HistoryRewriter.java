package dev.varve.state.internal.removal;

import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.GroupEntry;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.group.GroupWriter;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.replay.OpenCommit;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.segment.SubsetWriter;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Commits a history without some activities. Each file that holds any is written again, with only the names that remain,
 * and so are the bases of all later groups.
 *
 * <p>Other writers may commit meanwhile. The work on each file is remembered, so a retry looks only at their new files.
 */
final class HistoryRewriter {
    private static final int MAX_ATTEMPTS = 5;

    private final Storage storage;
    private final ActivitySelection selection;
    private final ScratchFolder scratch;

    /** By the names of the layouts of a group, or of a single segment. */
    private final Map<List<String>, Rewritten> parts = new HashMap<>();

    /** By the groups that precede a base, and its time. */
    private final Map<List<Object>, Optional<SegmentEntry>> bases = new HashMap<>();

    private final List<String> published = new ArrayList<>();
    private long lastErasure = -1;

    /** @param layouts in place of the old ones; none if nothing was found, or nothing is left */
    private record Rewritten(ActivitySelection.Found found, List<SegmentEntry> layouts) {}

    /** Completes the commit, or returns empty to make none. It is called again on each retry. */
    interface Completion {
        Optional<Manifest> apply(Manifest before, Manifest after, ActivitySelection.Found found) throws IOException;
    }

    HistoryRewriter(Storage storage, ActivitySelection selection, ScratchFolder scratch) {
        this.storage = storage;
        this.selection = selection;
        this.scratch = scratch;
    }

    Optional<Manifest> commit(Completion completion) throws IOException {
        CommitLog commits = new CommitLog(storage);
        for (int attempt = 1; ; attempt++) {
            long[] read = {0};
            try {
                Optional<Manifest> committed = commits.commitIf(scratch, next -> {
                    read[0] = next.number() - 1;
                    return rewrite(next, completion);
                });
                committed.ifPresent(manifest -> manifest.files().forEach(file -> published.remove(file.name())));
                for (String unused : published) {
                    storage.delete(unused);
                }
                return committed;
            } catch (StoreException | NoSuchFileException e) {
                // A commit's files may go when it expires. The newest commit then has the same activities in others.
                if (attempt == MAX_ATTEMPTS || commits.hasOwnFile(read[0])) {
                    throw e;
                }
                // The failed attempt may have taken effect, so its files must stay.
                published.clear();
                forget();
            }
        }
    }

    private Optional<Manifest> rewrite(Manifest next, Completion completion) throws IOException {
        if (next.lastErasure() != lastErasure) {
            // An erasure deletes the files that are published and not yet committed.
            lastErasure = next.lastErasure();
            forget();
        }
        ActivitySelection.Found found = ActivitySelection.Found.NONE;
        Manifest grouped = next.replacing(next.segments(), List.of());
        List<GroupEntry> groups = new ArrayList<>();
        for (GroupEntry group : next.groups()) {
            Rewritten part = rewrite(group.layouts(), group);
            List<SegmentEntry> layouts = part.found.count() == 0 ? group.layouts() : part.layouts;
            if (!layouts.isEmpty()) {
                Optional<SegmentEntry> base = found.count() == 0
                        ? group.base()
                        : base(grouped.withGroups(List.copyOf(groups)), group.start());
                groups.add(new GroupEntry(
                        groups.isEmpty() ? GroupEntry.BEGINNING : group.start(),
                        base,
                        group.byVertex().map(old -> layouts.get(0)),
                        group.byTime().map(old -> layouts.get(layouts.size() - 1))));
            }
            found = found.plus(part.found);
        }
        List<SegmentEntry> segments = new ArrayList<>();
        for (SegmentEntry segment : next.segments()) {
            Rewritten part = rewrite(List.of(segment), null);
            segments.addAll(part.found.count() == 0 ? List.of(segment) : part.layouts);
            found = found.plus(part.found);
        }
        return completion.apply(next, grouped.withGroups(groups).replacing(List.of(), segments), found);
    }

    /** @param group null for a segment outside the groups */
    private Rewritten rewrite(List<SegmentEntry> layouts, @Nullable GroupEntry group) throws IOException {
        List<String> names = layouts.stream().map(SegmentEntry::name).toList();
        Rewritten known = parts.get(names);
        if (known == null) {
            Segments old = Segments.of(layouts.get(0).open(storage));
            ActivitySelection.Found found = selection.find(old);
            Path rest = scratch.newPath();
            boolean any = found.count() > 0
                    && SubsetWriter.copy(old, Region.ALL, selection.test(old).negate(), rest);
            known = new Rewritten(
                    found, !any ? List.of() : group == null ? List.of(publish(rest)) : layoutsLike(group, rest));
            parts.put(names, known);
        }
        return known;
    }

    private List<SegmentEntry> layoutsLike(GroupEntry group, Path activities) throws IOException {
        List<SegmentEntry> layouts = new ArrayList<>();
        for (SegmentEntry old : group.layouts()) {
            Path path = scratch.newPath();
            boolean byVertex = group.byVertex().equals(Optional.of(old));
            GroupWriter.writeLayout(
                    Segments.of(Segment.open(activities)), Region.ALL, byVertex, GroupSettings.DEFAULTS, path);
            layouts.add(publish(path));
        }
        return layouts;
    }

    /** @param earlier has only the groups before the base */
    private Optional<SegmentEntry> base(Manifest earlier, long time) throws IOException {
        List<Object> key = List.of(earlier.groups(), time);
        Optional<SegmentEntry> known = bases.getOrDefault(key, Optional.empty());
        if (!bases.containsKey(key)) {
            Path path = scratch.newPath();
            NumberedGraph graph = new NumberedGraph(new OpenCommit(storage, earlier, List.of()));
            known = new GroupWriter(graph, GroupSettings.DEFAULTS).writeBase(time, path)
                    ? Optional.of(publish(path))
                    : Optional.empty();
            bases.put(key, known);
        }
        return known;
    }

    private SegmentEntry publish(Path finished) throws IOException {
        SegmentEntry entry = SegmentEntry.publish(storage, finished);
        published.add(entry.name());
        return entry;
    }

    private void forget() {
        parts.clear();
        bases.clear();
    }
}
