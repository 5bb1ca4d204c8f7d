package dev.varve.state.internal.stream;

import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.OpenSegments;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segments;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Counts what a commit adds to a topic's seals. It reads the periods that the commit seals, and the earlier activities of
 * the vertices that have late ones. So the job needs no state for it, and the counts do not depend on checkpoints.
 */
final class SealCounter {
    private final OpenSegments segments;
    private final Manifest commit;
    private final StreamEntry before;
    private final Map<Long, Count> counts = new TreeMap<>();
    private Count last = new Count(0, 0);

    /** The counts of the period after {@code start}, up to {@code end}. Vertices come in order. */
    private static final class Count {
        final long start;
        final long end;
        long activities;
        long vertices;
        int lastNew = -1;
        int lastOld = -1;

        Count(long start, long end) {
            this.start = start;
            this.end = end;
        }
    }

    /** @param commit has the new activities, and the topic's entry from before them */
    SealCounter(OpenSegments segments, Manifest commit, StreamEntry before) {
        this.segments = segments;
        this.commit = commit;
        this.before = before;
    }

    List<Seal> count(StreamCommittable added) throws IOException {
        long sealed = before.position().sealed();
        countLate(added.segments(), sealed);
        if (added.to().sealed() > sealed) {
            Segments history = segments.between(commit, sealed + 1, added.to().sealed());
            count(history.read(Region.ALL.between(sealed + 1, added.to().sealed())), false);
        }
        return counts.values().stream()
                .filter(count -> count.activities > 0)
                .map(count -> new Seal(count.end, 0, count.activities, count.vertices))
                .toList();
    }

    private void countLate(List<SegmentEntry> added, long sealed) throws IOException {
        long first = added.stream()
                .mapToLong(entry -> entry.summary().firstTime())
                .min()
                .orElse(Long.MAX_VALUE);
        if (first > sealed) {
            return;
        }
        long from = periodOf(first).start + 1;
        Segments history = segments.between(commit, from, sealed);
        // The new segments come last, and those that were opened begin before the seal.
        long fresh = added.stream()
                .filter(entry -> entry.summary().firstTime() <= sealed)
                .count();
        BitSet vertices = new BitSet();
        for (ActivityCursor cursor = history.only(
                                part -> part >= history.parts().size() - fresh)
                        .read(Region.ALL.upTo(sealed));
                cursor.next(); ) {
            vertices.set(cursor.src());
        }
        count(history.read(Region.ALL.sources(vertices).between(from, sealed)), true);
    }

    /** @param onlyNew whether the activities that the store had before have been counted */
    private void count(ActivityCursor cursor, boolean onlyNew) {
        while (cursor.next()) {
            OrderKey key = cursor.orderKey();
            if (key.rank() != before.rank()) {
                continue;
            }
            Count count = periodOf(key.time());
            int vertex = cursor.src();
            if (!onlyNew || key.position() >= before.position().offset(key.partition())) {
                count.activities++;
                count.vertices += count.lastNew != vertex && count.lastOld != vertex ? 1 : 0;
                count.lastNew = vertex;
            } else {
                count.vertices -= count.lastNew == vertex && count.lastOld != vertex ? 1 : 0;
                count.lastOld = vertex;
            }
        }
    }

    private Count periodOf(long time) {
        if (time <= last.start || time > last.end) {
            last = counts.computeIfAbsent(
                    before.period().ceiling(time, commit.scale()),
                    end -> new Count(before.period().floor(end - 1, commit.scale()), end));
        }
        return last;
    }
}
