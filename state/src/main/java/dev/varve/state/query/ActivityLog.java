package dev.varve.state.query;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.replay.ActivityFilter;
import dev.varve.state.internal.replay.MemoryBudget;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lists activities in the order in which they apply. The store orders them by vertex, so they are sorted in passes.
 * Each pass reads its own time range, and keeps as many activities as fit in {@code heapBytes}.
 */
record ActivityLog(NumberedGraph graph, TimeRange range, Snapshots seenFrom, long heapBytes) {
    private static final int BYTES_PER_ENTRY = 400;
    /** Activities with equal keys affect each other only within one edge, where the cursor's order decides. */
    private static final Comparator<Entry> ORDER = Comparator.comparing(Entry::key)
            .thenComparingInt(Entry::src)
            .thenComparingInt(Entry::dst)
            .thenComparingInt(entry -> entry.dst < 0 ? 0 : entry.label)
            .thenComparingLong(Entry::repeat);

    /** @param repeat how many earlier activities of the same edge have the same key */
    private record Entry(
            OrderKey key,
            int src,
            int dst,
            int label,
            long repeat,
            Op op,
            double weight,
            Map<String, @Nullable Object> properties) {
        static Entry of(ActivityCursor cursor, @Nullable Entry previous) {
            OrderKey key = cursor.orderKey();
            int src = cursor.src();
            int dst = cursor.dst();
            int label = cursor.label();
            long repeat = previous != null && previous.isAt(key, src, dst, label) ? previous.repeat + 1 : 0;
            return new Entry(key, src, dst, label, repeat, cursor.op(), cursor.weight(), cursor.properties());
        }

        private boolean isAt(OrderKey otherKey, int otherSrc, int otherDst, int otherLabel) {
            return key.equals(otherKey) && src == otherSrc && dst == otherDst && (dst < 0 || label == otherLabel);
        }

        Activity activity(NumberedGraph graph) {
            String target = dst < 0 ? "" : graph.id(dst);
            Double given = Double.isNaN(weight) ? null : weight;
            return new Activity(
                    key.time(), op, graph.id(src), target, graph.label(label), given, properties, key.seq());
        }

        long bytes() {
            return BYTES_PER_ENTRY + MemoryBudget.bytesOf(properties);
        }
    }

    void ofVertex(int vertex, Consumer<Activity> receiver) {
        Region column = range.region().targets(Region.setOf(vertex));
        Region row = range.region().sources(vertex, vertex + 1);
        inOrder(List.of(row, column.sources(0, vertex), column.sources(vertex + 1, Integer.MAX_VALUE)), receiver);
    }

    void inOrder(List<Region> regions, Consumer<Activity> receiver) {
        Entry last = null;
        long since = range.from();
        long span = range.to() - range.from();
        while (since <= range.to()) {
            long until = since + Math.min(span, range.to() - since);
            SortBuffer buffer = new SortBuffer(last);
            for (Region region : regions) {
                buffer.read(region.between(since, until).andProperties());
            }
            buffer.entries.sort(ORDER);
            buffer.entries.forEach(entry -> receiver.accept(entry.activity(graph)));
            last = buffer.ceiling;
            // The next pass covers about as much time as fitted in this one, or more if everything fitted.
            span = last != null
                    ? last.key.time() - since
                    : Math.min(range.to() - range.from(), 2 * Math.min(span, TimeScale.MAX_TIME) + 1);
            since = last != null ? last.key.time() : until + 1;
        }
    }

    /** Collects the first entries after {@code floor}, as many as fit. */
    private final class SortBuffer {
        final List<Entry> entries = new ArrayList<>();
        /** The last entry kept, once later ones had to be dropped. */
        @Nullable
        Entry ceiling;

        private final @Nullable Entry floor;
        private long bytes;

        SortBuffer(@Nullable Entry floor) {
            this.floor = floor;
        }

        void read(Region region) {
            ActivityFilter filter = new ActivityFilter(graph, seenFrom, region);
            Entry previous = null;
            for (ActivityCursor cursor = filter.read(graph.segments(), region); cursor.next(); ) {
                previous = Entry.of(cursor, previous);
                if (filter.keeps(cursor)
                        && (floor == null || ORDER.compare(previous, floor) > 0)
                        && (ceiling == null || ORDER.compare(previous, ceiling) < 0)) {
                    add(previous);
                }
            }
        }

        private void add(Entry entry) {
            entries.add(entry);
            bytes += entry.bytes();
            if (bytes > heapBytes && entries.size() > 1) {
                entries.sort(ORDER);
                entries.subList(entries.size() / 2, entries.size()).clear();
                ceiling = entries.get(entries.size() - 1);
                bytes = entries.stream().mapToLong(Entry::bytes).sum();
            }
        }
    }
}
