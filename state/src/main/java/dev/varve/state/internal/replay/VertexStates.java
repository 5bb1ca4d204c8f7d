package dev.varve.state.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Which vertices exist in each snapshot, and their properties, from one pass over their rows and columns. */
public final class VertexStates {
    /** The time of the latest {@code add_vertex} of a vertex that has had none. */
    public static final long NEVER_ADDED = Long.MIN_VALUE + 1;

    private static final long WINDOW_DISORDER = Duration.ofDays(4).toMillis();

    private final History history;
    private final Snapshots snapshots;
    private final Region own;
    private final int @Nullable [] vertices;
    /** A bit for each vertex and snapshot. */
    private final long[] present;
    /** The first addition in each lifetime of an updated vertex. An update before it has no effect. */
    private final Map<Lifetime, OrderKey> firstAdditions = new HashMap<>();

    private final BitSet updated = new BitSet();

    /** A vertex from one removal to the next. */
    private record Lifetime(int vertex, @Nullable OrderKey removal) {}

    /** A vertex's own state from one time until just before another. */
    public record Interval(int vertex, long from, long until, long addedAt, Map<String, Object> properties) {}

    /**
     * @param wanted null for all
     * @param edges also receives each interval of these vertices' edges once, with their properties if asked
     */
    public VertexStates(
            NumberedGraph graph,
            Snapshots snapshots,
            @Nullable BitSet wanted,
            boolean edgeProperties,
            ReplayListener edges) {
        this.snapshots = snapshots;
        history = graph.history(snapshots);
        vertices = wanted == null ? null : wanted.stream().toArray();
        long count = vertices == null ? graph.vertexCount() : vertices.length;
        present = new long[Math.toIntExact(count * snapshots.size() / Long.SIZE + 1)];
        Region past = Region.ALL.upTo(snapshots.last());
        own = wanted == null ? past : past.sources(wanted);
        for (ActivityCursor cursor = history.segments().read(own.vertexOperations()); cursor.next(); ) {
            if (cursor.op() == Op.UPDATE_VERTEX) {
                updated.set(cursor.src());
            }
        }
        IntPredicate labels = graph.labelsOf(snapshots);
        history.replay(edgeProperties ? own.andProperties() : own, labels, new PresenceListener(edges));
        if (wanted != null) {
            Region column = past.targets(wanted);
            history.replay(edgeProperties ? column.andProperties() : column, labels, new PresenceListener(edge -> {
                if (!wanted.get(edge.src)) {
                    edges.edge(edge);
                }
            }));
        }
    }

    public boolean exists(int vertex, int snapshot) {
        long bit = firstBit(vertex) + snapshot;
        return (present[(int) (bit >>> 6)] >>> bit & 1) != 0;
    }

    /** Visits, by vertex and time, the intervals in which wanted vertices in a range are added or have properties. */
    public void forEachInterval(int from, int to, Consumer<Interval> receiver) {
        Interval open = null;
        Region region = own.sources(from, to).vertexOperations().andProperties();
        for (ActivityCursor cursor = history.segments().read(region); cursor.next(); ) {
            int vertex = cursor.src();
            long time = cursor.time();
            boolean continues = open != null && open.vertex == vertex;
            Interval before =
                    continues ? requireNonNull(open) : new Interval(vertex, time, time, NEVER_ADDED, Map.of());
            close(open, continues ? time : EdgeInterval.OPEN, receiver);
            OrderKey firstAddition =
                    firstAdditions.get(new Lifetime(vertex, history.removals().next(vertex, cursor)));
            boolean effective = cursor.op() == Op.ADD_VERTEX
                    || (firstAddition != null && firstAddition.compareTo(cursor.orderKey()) < 0);
            long addedAt = cursor.op() == Op.ADD_VERTEX ? time : before.addedAt;
            Map<String, Object> properties = effective ? cursor.mergedInto(before.properties) : before.properties;
            boolean removed = cursor.op() == Op.REMOVE_VERTEX;
            open = removed ? null : new Interval(vertex, time, EdgeInterval.OPEN, addedAt, properties);
        }
        close(open, EdgeInterval.OPEN, receiver);
    }

    /** Gives each snapshot in which a wanted vertex exists and has properties. */
    public void forEachWithProperties(PropertyVisitor visitor) {
        forEachInterval(own.srcFrom(), own.srcTo(), interval -> {
            int stop = interval.properties.isEmpty() ? 0 : snapshots.ceiling(interval.until);
            for (int i = snapshots.ceiling(interval.from); i < stop; i++) {
                if (exists(interval.vertex, i)) {
                    visitor.visit(interval.vertex, i, interval.properties);
                }
            }
        });
    }

    /** Receives a vertex's properties in one snapshot. */
    public interface PropertyVisitor {
        void visit(int vertex, int snapshot, Map<String, Object> properties);
    }

    private static void close(@Nullable Interval open, long until, Consumer<Interval> receiver) {
        if (open != null && open.from < until) {
            receiver.accept(new Interval(open.vertex, open.from, until, open.addedAt, open.properties));
        }
    }

    /** Negative for a vertex that is not wanted. */
    private long firstBit(int vertex) {
        return (long) (vertices == null ? vertex : Arrays.binarySearch(vertices, vertex)) * snapshots.size();
    }

    private void mark(int vertex, long from, long until, long addedAt) {
        long first = firstBit(vertex);
        if (first < 0) {
            return;
        }
        int start = snapshots.ceiling(from);
        int stop = snapshots.ceiling(until);
        if (snapshots.window().isEmpty()) {
            for (long bit = first + start; bit < first + stop; bit = (bit | 63) + 1) {
                present[(int) (bit >>> 6)] |= Lanes.all((int) Math.min(Long.SIZE, first + stop - bit)) << bit;
            }
            return;
        }
        // The starts of windows of months can be out of order by a few days.
        for (int i = start; i < stop && snapshots.windowStart(i) - WINDOW_DISORDER <= addedAt; i++) {
            if (EdgeInterval.isInWindow(addedAt, snapshots, i)) {
                present[(int) ((first + i) >>> 6)] |= 1L << (first + i);
            }
        }
    }

    private final class PresenceListener implements ReplayListener {
        private final ReplayListener edges;
        private final boolean windowed = snapshots.window().isPresent();

        PresenceListener(ReplayListener edges) {
            this.edges = edges;
        }

        @Override
        public void edge(EdgeInterval edge) {
            if (windowed) {
                mark(edge.src, edge.from, edge.until, edge.addedAt);
                mark(edge.dst, edge.from, edge.until, edge.addedAt);
            }
            edges.edge(edge);
        }

        @Override
        public void exists(int vertex, ActivityCursor addition, @Nullable OrderKey removal) {
            if (updated.get(vertex)) {
                firstAdditions.merge(
                        new Lifetime(vertex, removal), addition.orderKey(), (a, b) -> a.compareTo(b) <= 0 ? a : b);
            }
            if (addition.dst() < 0 || !windowed) {
                mark(vertex, addition.time(), removal == null ? EdgeInterval.OPEN : removal.time(), addition.time());
            }
        }
    }
}
