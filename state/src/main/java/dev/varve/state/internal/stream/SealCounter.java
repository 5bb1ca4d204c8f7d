package dev.varve.state.internal.stream;

import dev.varve.schemas.IdOrder;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.state.internal.commit.OpenSegments;
import dev.varve.state.internal.commit.Seal;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.names.UnionDictionary;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.segment.Segments;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Counts what a commit adds to a topic's seals. It reads the periods that the commit seals, and the earlier activities of
 * the vertices that have late ones. So the job needs no state for it, and the counts do not depend on checkpoints.
 */
final class SealCounter {
    private final OpenSegments segments;
    private final Manifest commit;
    private final StreamEntry before;
    private final Long2ObjectOpenHashMap<Count> counts = new Long2ObjectOpenHashMap<>();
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

    /** A part's cursor, at the first activity of a source. */
    private static final class Part {
        final UnionDictionary names;
        final ActivityCursor cursor;
        final byte[] source;

        Part(UnionDictionary names, ActivityCursor cursor) {
            this.names = names;
            this.cursor = cursor;
            source = names.bytes(cursor.src());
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
            countSealed(sealed + 1, added.to().sealed());
        }
        return counts.values().stream()
                .filter(count -> count.activities > 0)
                .sorted(Comparator.comparingLong(count -> count.end))
                .map(count -> new Seal(count.end, 0, count.activities, count.vertices))
                .toList();
    }

    /** The parts are merged by the ids of their sources, since uniting their whole dictionaries would take longer than counting. */
    private void countSealed(long from, long to) throws IOException {
        PriorityQueue<Part> parts = new PriorityQueue<>((a, b) -> IdOrder.compare(a.source, b.source));
        for (List<Segment> layouts : segments.partsBetween(commit, from, to)) {
            Segments own = Segments.of(List.of(layouts));
            ActivityCursor cursor = own.read(Region.ALL.between(from, to));
            if (cursor.next()) {
                parts.add(new Part(own.vertices(), cursor));
            }
        }
        byte[] previous = {};
        for (int vertex = 0; !parts.isEmpty(); ) {
            Part part = parts.remove();
            vertex += Arrays.equals(previous, part.source) ? 0 : 1;
            previous = part.source;
            boolean more = true;
            for (int src = part.cursor.src(); more && part.cursor.src() == src; more = part.cursor.next()) {
                count(part.cursor.orderKey(), vertex, true);
            }
            if (more) {
                parts.add(new Part(part.names, part.cursor));
            }
        }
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
        for (ActivityCursor cursor = history.read(Region.ALL.sources(vertices).between(from, sealed));
                cursor.next(); ) {
            OrderKey key = cursor.orderKey();
            count(key, cursor.src(), key.position() >= before.position().offset(key.partition()));
        }
    }

    /** @param isNew false if an earlier commit has counted the activity, and so its vertex */
    private void count(OrderKey key, int vertex, boolean isNew) {
        if (key.rank() != before.rank()) {
            return;
        }
        Count count = periodOf(key.time());
        if (isNew) {
            count.activities++;
            count.vertices += count.lastNew != vertex && count.lastOld != vertex ? 1 : 0;
            count.lastNew = vertex;
        } else {
            count.vertices -= count.lastNew == vertex && count.lastOld != vertex ? 1 : 0;
            count.lastOld = vertex;
        }
    }

    private Count periodOf(long time) {
        if (time <= last.start || time > last.end) {
            last = counts.computeIfAbsent(
                    before.period().ceiling(time, commit.scale()),
                    (long end) -> new Count(before.period().floor(end - 1, commit.scale()), end));
        }
        return last;
    }
}
