package dev.varve.state.internal.group;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.commit.GroupEntry;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.store.StoreView;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/** Decides which files a compaction writes: those of the groups that new activities fall in, and the bases after them. */
final class GroupPlanner {
    /**
     * A new group has at least one in so many of all activities. Each costs passes over the history to write and files to open,
     * and this way their number grows only with the logarithm of the history's length.
     */
    private static final int MIN_SHARE = 16;

    private final StoreView view;
    private final List<GroupEntry> groups;
    private final GroupSettings settings;

    /** @param groups those to keep where nothing new falls in them */
    GroupPlanner(StoreView view, List<GroupEntry> groups, GroupSettings settings) {
        this.groups = groups;
        this.view = view;
        this.settings = settings;
    }

    List<GroupTask> tasks() {

        long[] starts = groups.isEmpty()
                ? new long[] {GroupEntry.BEGINNING}
                : groups.stream().mapToLong(GroupEntry::start).toArray();
        boolean[] touched = groups.isEmpty() ? new boolean[] {view.activities() > 0} : touched(starts);
        List<GroupTask> tasks = new ArrayList<>();
        boolean earlierChanged = false;
        for (int i = 0; i < starts.length; i++) {
            long end = i + 1 < starts.length ? starts[i + 1] : Long.MAX_VALUE;
            if (earlierChanged) {
                tasks.add(new GroupTask(GroupTask.Kind.BASE, starts[i], end));
            }
            if (touched[i]) {
                long start = starts[i];
                for (long cut : cuts(new GroupTask(GroupTask.Kind.BY_VERTEX, start, end).region())) {
                    addLayouts(tasks, start, cut, true, true);
                    tasks.add(new GroupTask(GroupTask.Kind.BASE, cut, end));
                    start = cut;
                }
                addLayouts(tasks, start, end, true, true);
            } else if (!groups.isEmpty()) {
                addLayouts(
                        tasks,
                        starts[i],
                        end,
                        groups.get(i).byVertex().isEmpty(),
                        groups.get(i).byTime().isEmpty());
            }
            earlierChanged |= touched[i];
        }
        return tasks;
    }

    private void addLayouts(List<GroupTask> tasks, long start, long end, boolean byVertex, boolean byTime) {
        if (byVertex && settings.byVertex()) {
            tasks.add(new GroupTask(GroupTask.Kind.BY_VERTEX, start, end));
        }
        if (byTime && settings.byTime()) {
            tasks.add(new GroupTask(GroupTask.Kind.BY_TIME, start, end));
        }
    }

    private boolean[] touched(long[] starts) {
        Segments fresh = view.numbered().ungrouped();
        boolean[] touched = new boolean[starts.length];
        for (int i = 0; i < starts.length; i++) {
            touched[i] = fresh.read(new GroupTask(
                                    GroupTask.Kind.BY_VERTEX,
                                    starts[i],
                                    i + 1 < starts.length ? starts[i + 1] : Long.MAX_VALUE)
                            .region())
                    .next();
        }
        return touched;
    }

    /** The times within a range at which new groups start. */
    private long[] cuts(Region region) {
        if (settings.redundancy() == 0 || view.activities() < 2 * settings.smallest()) {
            return new long[0];
        }
        GroupStatistics survey = new GroupStatistics(view.numbered().segments(), region);
        long[] candidates = survey.cuts(Lanes.MAX_LANES);
        double smallest = (double) Math.max(settings.smallest(), view.activities() / MIN_SHARE);
        LongArrayList cuts = new LongArrayList();
        if (candidates.length > 0 && (double) survey.activities >= 2 * smallest) {
            view.sizes(Snapshots.at(candidates), size -> {
                double upTo = survey.upTo(size.time());
                double within = upTo - (cuts.isEmpty() ? 0 : survey.upTo(cuts.getLong(cuts.size() - 1)));
                if (within >= smallest
                        && (double) survey.activities - upTo >= smallest / 2
                        && (double) (size.vertices() + size.edges()) <= settings.redundancy() * within) {
                    cuts.add(size.time());
                }
            });
        }
        return cuts.toLongArray();
    }
}
