package dev.varve.state.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.varve.schemas.Op;
import dev.varve.state.internal.codec.PropertyColumn;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.view.EdgeRules;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Replays the operations on some vertices, and reports the labels and properties that they give. */
public final class VertexReplay {
    /** The time of the latest {@code add_vertex} of a vertex that has had none. */
    public static final long NEVER_ADDED = Long.MIN_VALUE + 1;

    private final History history;
    private final Region operations;

    /** The vertices that are updated without having been added. Only an edge can have made them exist. */
    private final BitSet doubtful = new BitSet();

    /** The first addition in each lifetime of a doubtful vertex. An update before it has no effect. */
    private final Map<Lifetime, OrderKey> firstAdditions = new HashMap<>();

    /** A vertex from one removal to the next. */
    private record Lifetime(int vertex, @Nullable OrderKey removal) {}

    /**
     * A vertex's own state from one time until just before another.
     *
     * @param labels sorted
     */
    public record Interval(
            int vertex, long from, long until, long addedAt, List<String> labels, Map<String, Object> properties) {
        public boolean isBlank() {
            return labels.isEmpty() && properties.isEmpty();
        }
    }

    /** The caller must then pass all additions of the region's vertices and of their edges to {@link #noteAddition}. */
    VertexReplay(History history, Region vertices) {
        this.history = history;
        operations = vertices.vertexOperations();
        int added = -1;
        for (ActivityCursor cursor = history.segments().read(operations); cursor.next(); ) {
            if (cursor.op() != Op.UPDATE_VERTEX) {
                added = cursor.op() == Op.ADD_VERTEX ? cursor.src() : -1;
            } else if (added != cursor.src()) {
                doubtful.set(cursor.src());
            }
        }
    }

    /** A replay that has looked up by itself the few additions that it needs. */
    static VertexReplay standalone(History history, EdgeRules rules, Region vertices) {
        VertexReplay replay = new VertexReplay(history, vertices);
        ReplayListener additions = new ReplayListener() {
            @Override
            public void edge(EdgeInterval interval) {}

            @Override
            public void exists(int vertex, ActivityCursor addition, @Nullable OrderKey removal) {
                replay.noteAddition(vertex, addition, removal);
            }
        };
        if (!replay.doubtful.isEmpty()) {
            Region past = Region.ALL.upTo(vertices.until());
            history.replay(past.sources(replay.doubtful), rules, additions);
            history.replay(past.targets(replay.doubtful), rules, additions);
        }
        return replay;
    }

    void noteAddition(int vertex, ActivityCursor addition, @Nullable OrderKey removal) {
        if (doubtful.get(vertex)) {
            firstAdditions.merge(
                    new Lifetime(vertex, removal), addition.orderKey(), (a, b) -> a.compareTo(b) <= 0 ? a : b);
        }
    }

    /** Visits, by vertex and time, the intervals in which the vertices in a range have had operations of their own. */
    public void forEachInterval(int from, int to, Consumer<Interval> receiver) {
        forEachInterval(operations.sources(from, to).andProperties(), receiver);
    }

    /** As above, for all vertices and with only some properties. */
    public void forEachInterval(List<String> properties, Consumer<Interval> receiver) {
        forEachInterval(operations.withColumns(properties), receiver);
    }

    private void forEachInterval(Region region, Consumer<Interval> receiver) {
        Interval open = null;
        boolean exists = false;
        for (ActivityCursor cursor = history.segments().read(region); cursor.next(); ) {
            int vertex = cursor.src();
            boolean continues = open != null && open.vertex == vertex;
            close(open, continues ? cursor.time() : EdgeInterval.OPEN, receiver);
            Interval before =
                    continues ? requireNonNull(open) : new Interval(vertex, 0, 0, NEVER_ADDED, List.of(), Map.of());
            exists = (exists && continues) || cursor.op() == Op.ADD_VERTEX || isMadeByEdge(cursor);
            open = cursor.op() == Op.REMOVE_VERTEX
                    ? null
                    : new Interval(
                            vertex,
                            cursor.time(),
                            EdgeInterval.OPEN,
                            cursor.op() == Op.ADD_VERTEX ? cursor.time() : before.addedAt,
                            exists ? withLabel(before.labels, cursor.label()) : before.labels,
                            exists ? merged(before.properties, cursor, region) : before.properties);
        }
        close(open, EdgeInterval.OPEN, receiver);
    }

    private boolean isMadeByEdge(ActivityCursor update) {
        OrderKey first =
                firstAdditions.get(new Lifetime(update.src(), history.removals().next(update.src(), update)));
        return first != null && first.compareTo(update.orderKey()) < 0;
    }

    private List<String> withLabel(List<String> labels, int label) {
        return label < 0
                ? labels
                : ActivityCursor.withLabel(labels, history.segments().labels().name(label));
    }

    private static Map<String, Object> merged(Map<String, Object> old, ActivityCursor cursor, Region region) {
        if (region.columns().isEmpty()) {
            return cursor.mergedInto(old);
        }
        Map<String, Object> merged = new HashMap<>(old);
        for (int i = 0; i < region.columns().size(); i++) {
            PropertyColumn column = cursor.column(i);
            if (column.isGiven(cursor.row())) {
                merged.compute(region.columns().get(i), (same, previous) -> column.value(cursor.row()));
            }
        }
        return merged;
    }

    private static void close(@Nullable Interval open, long until, Consumer<Interval> receiver) {
        if (open != null && open.from < until) {
            receiver.accept(new Interval(open.vertex, open.from, until, open.addedAt, open.labels, open.properties));
        }
    }
}
