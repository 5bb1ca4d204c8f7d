package dev.varve.state.internal.group;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.commit.GroupEntry;
import dev.varve.state.internal.group.GroupTask.Kind;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.store.StoreView;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/** Plans a compaction's files: those of the {@code groups} that have new activities, and all later bases. */
record GroupPlanner(StoreView view, List<GroupEntry> groups, GroupSettings settings) {
    /**
     * A new group has at least 1/16 of all activities, so the number of groups grows only logarithmically. Each group
     * costs passes over the history to write, and files to open.
     */
    private static final int MIN_SHARE = 16;

    List<GroupTask> tasks() {

        long[] starts = groups.isEmpty()
                ? new long[] {GroupEntry.BEGINNING}
                : groups.stream().mapToLong(GroupEntry::start).toArray();

        List<GroupTask> tasks = new ArrayList<>();
        boolean earlierChanged = false;
        for (int i = 0; i < starts.length; i++) {
            long end = i + 1 < starts.length ? starts[i + 1] : Long.MAX_VALUE;
            if (earlierChanged) {
                tasks.add(new GroupTask(Kind.BASE, starts[i], end));
            }
            Region region = new GroupTask(Kind.BY_VERTEX, starts[i], end).region();
            Segments ungrouped = view.numbered().ungrouped();
            if (groups.isEmpty()
                    ? view.activities() > 0
                    : ungrouped.read(region).next()) {
                earlierChanged = true;
                long start = starts[i];
                for (long cut : cuts(region)) {
                    addLayouts(tasks, start, cut, true, true);
                    tasks.add(new GroupTask(Kind.BASE, cut, end));
                    start = cut;
                }
                addLayouts(tasks, start, end, true, true);
            } else if (!groups.isEmpty()) {
                boolean lacksByVertex = groups.get(i).byVertex().isEmpty();
                boolean lacksByTime = groups.get(i).byTime().isEmpty();
                addLayouts(tasks, starts[i], end, lacksByVertex, lacksByTime);
            }
        }
        return tasks;
    }

    private void addLayouts(List<GroupTask> tasks, long start, long end, boolean byVertex, boolean byTime) {
        if (byVertex && settings.byVertex()) {
            tasks.add(new GroupTask(Kind.BY_VERTEX, start, end));
        }
        if (byTime && settings.byTime()) {
            tasks.add(new GroupTask(Kind.BY_TIME, start, end));
        }
    }

    /** The times within a range at which new groups start. */
    private long[] cuts(Region region) {
        if (settings.redundancy() == 0 || view.activities() < 2 * settings.smallest()) {
            return new long[0];
        }
        GroupStatistics statistics = new GroupStatistics(view.numbered().segments(), region);
        long[] candidates = statistics.cuts(Lanes.MAX_LANES);
        double smallest = (double) Math.max(settings.smallest(), view.activities() / MIN_SHARE);
        LongArrayList cuts = new LongArrayList();
        if (candidates.length > 0 && (double) statistics.activities >= 2 * smallest) {
            view.sizes(Snapshots.at(candidates), size -> {
                double upTo = statistics.upTo(size.time());
                double within = upTo - (cuts.isEmpty() ? 0 : statistics.upTo(cuts.getLong(cuts.size() - 1)));
                if (within >= smallest
                        && (double) statistics.activities - upTo >= smallest / 2
                        && (double) (size.vertices() + size.edges()) <= settings.redundancy() * within) {
                    cuts.add(size.time());
                }
            });
        }
        return cuts.toLongArray();
    }
}
