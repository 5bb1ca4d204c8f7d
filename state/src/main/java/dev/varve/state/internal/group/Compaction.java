package dev.varve.state.internal.group;

import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.GroupEntry;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.group.GroupTask.Kind;
import dev.varve.state.internal.storage.MappedFile;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Compacts the graph at one commit in three steps, which may run in different processes: plan, write each file, commit.
 * Readers see no change until the commit, so a compaction may be killed at any point.
 */
public final class Compaction {
    private final Store store;
    private final StoreView view;
    private final GroupSettings settings;
    private final List<GroupEntry> kept;

    /**
     * @param planned from {@link #begin}; its files survive if it expires, since later commits list them too
     * @param regroup whether to rebuild all groups, not only those with new activities
     */
    public Compaction(Store store, Manifest planned, GroupSettings settings, boolean regroup) {
        this.store = store;
        this.view = store.view(planned);
        this.settings = settings;
        kept = regroup ? List.of() : planned.groups();
    }

    /** Returns the commit to compact. If a job may be ingesting, first reserves the segments against its merges. */
    public static Manifest begin(Store store) {
        Manifest latest = store.latest().manifest();
        if (latest.streams().isEmpty() || latest.segments().isEmpty()) {
            return latest;
        }
        try (ScratchFolder scratch = store.storage().scratch()) {
            return new CommitLog(store.storage()).commit(scratch, latest.directed(), next -> {
                List<SegmentEntry> segments = next.segments();
                return next.replacing(
                        segments, segments.stream().map(SegmentEntry::reserve).toList());
            });
        } catch (IOException e) {
            throw StoreException.failed("write to " + store, e);
        }
    }

    /** Runs all steps on this thread. Returns true if the commit was made or was not needed. */
    public static boolean run(Store store, GroupSettings settings) {
        Compaction compaction = new Compaction(store, begin(store), settings, false);
        return compaction.commit(
                compaction.plan().stream().map(compaction::write).toList());
    }

    public List<GroupTask> plan() {
        return new GroupPlanner(view, kept, settings).tasks();
    }

    public GroupTask.Done write(GroupTask task) {
        try (ScratchFolder scratch = store.storage().scratch()) {
            Path path = scratch.newPath();
            // After an erasure the commit is sure to fail, and the file must not reach the store.
            if (isOvertaken() || !new GroupWriter(view.numbered(), settings).write(task, path) || isOvertaken()) {
                return new GroupTask.Done(task, null);
            }
            // Late activities often leave a later base as it was.
            Optional<SegmentEntry> old =
                    existing(task.start()).flatMap(GroupEntry::base).filter(base -> task.kind() == Kind.BASE);
            boolean same =
                    old.isPresent() && store.storage().open(old.get().name()).hasSameBytes(new MappedFile(path));
            return new GroupTask.Done(task, same ? old.get() : SegmentEntry.publish(store.storage(), path));
        } catch (IOException e) {
            throw StoreException.failed("write to " + store, e);
        }
    }

    /**
     * Returns false if another writer has meanwhile replaced the compacted files. The new files are then left for
     * expiry to delete, since that writer may be an earlier attempt at this same commit.
     */
    public boolean commit(List<GroupTask.Done> done) {
        Manifest planned = view.manifest();
        List<GroupEntry> groups = groups(done);
        if (planned.segments().isEmpty() && groups.equals(planned.groups())) {
            return true;
        }
        try (ScratchFolder scratch = store.storage().scratch()) {
            Optional<Manifest> committed = new CommitLog(store.storage()).commitIf(scratch, next -> {
                List<SegmentEntry> consumed = new ArrayList<>(next.segments());
                consumed.removeIf(entry ->
                        planned.segments().stream().noneMatch(old -> old.name().equals(entry.name())));
                boolean unchanged = next.lastErasure() == planned.lastErasure()
                        && next.groups().equals(planned.groups())
                        && consumed.size() == planned.segments().size();
                return unchanged
                        ? Optional.of(next.replacing(consumed, List.of()).withGroups(groups))
                        : Optional.empty();
            });
            return committed.isPresent() || store.latest().manifest().groups().equals(groups);
        } catch (IOException e) {
            throw StoreException.failed("write to " + store, e);
        }
    }

    private boolean isOvertaken() throws IOException {
        return new CommitLog(store.storage()).lastErasure() != view.manifest().lastErasure();
    }

    private List<GroupEntry> groups(List<GroupTask.Done> done) {
        Set<Long> starts = new TreeSet<>();
        kept.forEach(group -> starts.add(group.start()));
        done.forEach(each -> starts.add(each.task().start()));
        return starts.stream().map(start -> group(start, done)).toList();
    }

    /** A group with the files that were just written for it, and otherwise with those that it had. */
    private GroupEntry group(long start, List<GroupTask.Done> done) {
        Map<Kind, Optional<SegmentEntry>> written = new EnumMap<>(Kind.class);
        done.stream()
                .filter(each -> each.task().start() == start)
                .forEach(each -> written.putIfAbsent(each.task().kind(), Optional.ofNullable(each.file())));
        Optional<GroupEntry> old = existing(start);
        return new GroupEntry(
                start,
                written.getOrDefault(Kind.BASE, old.flatMap(GroupEntry::base)),
                written.getOrDefault(Kind.BY_VERTEX, old.flatMap(GroupEntry::byVertex))
                        .filter(file -> settings.byVertex()),
                written.getOrDefault(Kind.BY_TIME, old.flatMap(GroupEntry::byTime))
                        .filter(file -> settings.byTime()));
    }

    private Optional<GroupEntry> existing(long start) {
        return kept.stream().filter(group -> group.start() == start).findFirst();
    }
}
