package dev.varve.state.query;

import static java.util.Objects.requireNonNull;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Lists activities in the order in which they apply. The store has them by vertex, so they are sorted a heapful at a time,
 * each from a reading of its own range of time.
 */
final class ActivityLog {
    private static final int BYTES_FOR_EACH = 400;
    /** Activities that share a turn cannot affect each other unless they are of one edge, and then the cursor has their order. */
    private static final Comparator<Entry> ORDER = Comparator.comparing(Entry::turn)
            .thenComparingInt(Entry::src)
            .thenComparingInt(Entry::dst)
            .thenComparingInt(Entry::label)
            .thenComparingLong(Entry::repeat);

    private final NumberedGraph graph;
    private final TimeRange range;
    private final long heapBytes;

    /** @param repeat how many activities of the edge have the same turn and come before it */
    private record Entry(
            OrderKey turn,
            int src,
            int dst,
            int label,
            long repeat,
            Op op,
            double weight,
            Map<String, @Nullable Object> properties) {
        long bytes() {
            return BYTES_FOR_EACH
                    + properties.values().stream()
                            .mapToLong(value -> value instanceof String text ? 150L + 2L * text.length() : 150)
                            .sum();
        }
    }

    ActivityLog(NumberedGraph graph, TimeRange range) {
        this(graph, range, Math.min(2L << 30, Runtime.getRuntime().maxMemory() / 2));
    }

    ActivityLog(NumberedGraph graph, TimeRange range, long heapBytes) {
        this.graph = graph;
        this.range = range;
        this.heapBytes = heapBytes;
    }

    void inOrder(Region region, Consumer<Activity> receiver) {
        inOrder(List.of(region), receiver);
    }

    void ofVertex(int vertex, Consumer<Activity> receiver) {
        Region column = range.region().targets(Region.setOf(vertex));
        inOrder(
                List.of(
                        range.region().sources(vertex, vertex + 1),
                        column.sources(0, vertex),
                        column.sources(vertex + 1, Integer.MAX_VALUE)),
                receiver);
    }

    private void inOrder(List<Region> regions, Consumer<Activity> receiver) {
        Entry last = null;
        long since = range.from();
        long span = range.to() - range.from();
        while (since <= range.to()) {
            long until = since + Math.min(span, range.to() - since);
            SortBuffer heapful = new SortBuffer(last);
            for (Region region : regions) {
                heapful.read(region.between(since, until).andProperties());
            }
            heapful.entries.sort(ORDER);
            heapful.entries.forEach(entry -> receiver.accept(activity(entry)));
            last = heapful.ceiling;
            // The next reading covers about as much time as fitted in this one, or more if all did.
            span = last != null
                    ? last.turn.time() - since
                    : Math.min(range.to() - range.from(), 2 * Math.min(span, TimeScale.MAX_TIME) + 1);
            since = last != null ? last.turn.time() : until + 1;
        }
    }

    private Activity activity(Entry entry) {
        return new Activity(
                entry.turn.time(),
                entry.op,
                graph.id(entry.src),
                entry.dst < 0 ? "" : graph.id(entry.dst),
                graph.label(entry.label),
                Double.isNaN(entry.weight) ? null : entry.weight,
                entry.properties,
                entry.turn.seq());
    }

    /** The first entries after a floor, as many as fit. */
    private final class SortBuffer {
        final List<Entry> entries = new ArrayList<>();
        /** The last that is kept, once some had to go. */
        @Nullable
        Entry ceiling;

        private final @Nullable Entry floor;
        private long bytes;

        SortBuffer(@Nullable Entry floor) {
            this.floor = floor;
        }

        void read(Region region) {
            IntPredicate labels = graph.labelsOf(range.ends());
            Entry previous = null;
            for (ActivityCursor cursor = graph.segments().read(region); cursor.next(); ) {
                OrderKey turn = cursor.turn();
                boolean again = previous != null
                        && previous.turn.equals(turn)
                        && previous.src == cursor.src()
                        && previous.dst == cursor.dst()
                        && previous.label == cursor.label();
                previous = new Entry(
                        turn,
                        cursor.src(),
                        cursor.dst(),
                        cursor.label(),
                        again ? requireNonNull(previous).repeat + 1 : 0,
                        cursor.op(),
                        cursor.weight(),
                        cursor.properties());
                if ((cursor.dst() < 0 || labels.test(cursor.label()))
                        && (floor == null || ORDER.compare(previous, floor) > 0)
                        && (ceiling == null || ORDER.compare(previous, ceiling) < 0)) {
                    add(previous);
                }
            }
        }

        private void add(Entry entry) {
            entries.add(entry);
            bytes += entry.properties.isEmpty() ? BYTES_FOR_EACH : entry.bytes();
            if (bytes > heapBytes && entries.size() > 1) {
                entries.sort(ORDER);
                entries.subList(entries.size() / 2, entries.size()).clear();
                ceiling = entries.get(entries.size() - 1);
                bytes = entries.stream().mapToLong(Entry::bytes).sum();
            }
        }
    }
}
