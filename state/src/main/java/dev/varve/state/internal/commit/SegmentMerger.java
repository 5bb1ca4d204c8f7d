package dev.varve.state.internal.commit;

import dev.varve.state.internal.segment.Grid;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Merges segments, so that a graph of many commits has few to read. Small ones are merged eagerly; after that an activity
 * is rewritten once for each eightfold growth of its segment.
 */
public final class SegmentMerger {
    private static final int FAN_IN = 8;
    private static final int MIN_SMALL = 4;
    private static final long SMALL = 1 << 17;
    private static final int MAX_AT_ONCE = 24;
    /** Below this, segments cost so little to rewrite that all count as one size. */
    private static final long MIN_SIZE = 1 << 9;

    private SegmentMerger() {}

    /** The segments that are due to be merged; none if it is not worth it yet. */
    public static List<SegmentEntry> due(Manifest manifest) {
        List<SegmentEntry> free = new ArrayList<>(manifest.segments());
        free.removeIf(SegmentEntry::reserved);
        List<SegmentEntry> small = smallDue(free);
        return small.isEmpty() ? tierDue(free) : small;
    }

    /** Picks the smallest, up to the last no larger than the earlier ones' sum. Readers pay for each dictionary. */
    private static List<SegmentEntry> smallDue(List<SegmentEntry> free) {
        List<SegmentEntry> small = free.stream()
                .filter(entry -> entry.activities() < SMALL)
                .sorted(Comparator.comparingLong(SegmentEntry::activities))
                .limit(MAX_AT_ONCE)
                .toList();
        int count = 0;
        long before = 0;
        for (int i = 0; i < small.size(); i++) {
            long size = Math.max(MIN_SIZE, small.get(i).activities());
            count = size <= before ? i + 1 : count;
            before += size;
        }
        return count >= MIN_SMALL ? small.subList(0, count) : List.of();
    }

    private static List<SegmentEntry> tierDue(List<SegmentEntry> free) {
        Map<Integer, List<SegmentEntry>> tiers = free.stream().collect(Collectors.groupingBy(SegmentMerger::tier));
        for (List<SegmentEntry> tier : new TreeMap<>(tiers).values()) {
            if (tier.size() >= FAN_IN) {
                return tier.subList(0, Math.min(MAX_AT_ONCE, tier.size()));
            }
        }
        return List.of();
    }

    /** Commits one segment in place of several, unless another writer has replaced any of them meanwhile. */
    public static void merge(Storage storage, List<SegmentEntry> entries) throws IOException {
        try (ScratchFolder scratch = storage.scratch()) {
            long lastErasure = new CommitLog(storage).lastErasure();
            SegmentEntry merged = publishMerged(storage, entries, scratch);
            CommitLog.Change<Optional<Manifest>> replace =
                    next -> next.segments().containsAll(entries) && next.lastErasure() == lastErasure
                            ? Optional.of(next.replacing(entries, List.of(merged)))
                            : Optional.empty();
            if (new CommitLog(storage).commitIf(scratch, replace).isEmpty()) {
                storage.delete(merged.name());
            }
        }
    }

    /** Publishes one segment with the activities of several. */
    public static SegmentEntry publishMerged(Storage storage, List<SegmentEntry> entries, ScratchFolder scratch)
            throws IOException {
        List<Segment> segments = new ArrayList<>();
        long activities = 0;
        for (SegmentEntry entry : entries) {
            segments.add(entry.open(storage));
            activities += entry.activities();
        }
        return SegmentEntry.publish(storage, Segments.merge(segments, Grid.forActivities(activities), scratch));
    }

    private static int tier(SegmentEntry entry) {
        return (Long.SIZE + 2 - Long.numberOfLeadingZeros(entry.activities() / MIN_SIZE)) / 3;
    }
}
