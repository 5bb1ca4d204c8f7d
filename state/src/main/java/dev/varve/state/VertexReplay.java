package dev.varve.state;

import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.state.replay.NumberedGraph;
import dev.varve.state.segment.ActivityCursor;
import dev.varve.state.segment.Region;
import dev.varve.state.segment.Turn;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Builds a vertex's versions by reading its row and its column of the grid once, and applying what they hold in turn. */
final class VertexReplay {
    private static final long NEVER = Long.MIN_VALUE;

    private final NumberedGraph graph;
    private final int vertex;
    private final Snapshots snapshots;

    private final NavigableMap<EdgeKey, LiveEdge> edges = new TreeMap<>(Comparator.comparingInt(EdgeKey::other)
            .thenComparingInt(EdgeKey::label)
            .thenComparing(EdgeKey::out));
    private Map<String, Object> properties = Map.of();
    private boolean exists;
    private long addedAt = NEVER;

    /** In-edges belong to no version of this vertex, but they make it exist. */
    private record EdgeKey(int other, int label, boolean out) {}

    private record LiveEdge(double weight, Map<String, Object> properties, long addedAt) {}

    /** For a vertex operation, {@code edge.other} is the vertex. */
    private record Change(Turn turn, Op op, EdgeKey edge, double weight, Map<String, @Nullable Object> properties) {}

    private record Content(Map<String, Object> properties, List<VertexVersion.Edge> edges) {}

    VertexReplay(NumberedGraph graph, int vertex, Snapshots snapshots) {
        this.graph = graph;
        this.vertex = vertex;
        this.snapshots = snapshots;
    }

    List<VertexVersion> versions() {
        List<Change> changes = changes();
        Map<Content, List<Long>> served = new LinkedHashMap<>();
        List<Long> current = new ArrayList<>();
        for (int i = 0, next = 0; i < snapshots.size(); i++) {
            int before = next;
            while (next < changes.size() && changes.get(next).turn().time() <= snapshots.time(i)) {
                apply(changes.get(next++));
            }
            if (next > before || snapshots.window().isPresent()) {
                Content content = content(snapshots.windowStart(i));
                current = content == null ? new ArrayList<>() : served.computeIfAbsent(content, c -> new ArrayList<>());
            }
            current.add(snapshots.time(i));
        }
        List<VertexVersion> versions = new ArrayList<>();
        served.forEach((content, times) ->
                versions.add(new VertexVersion(content.properties(), content.edges(), List.copyOf(times))));
        return versions;
    }

    private List<Change> changes() {
        Region past = Region.ALL.upTo(snapshots.time(snapshots.size() - 1)).andProperties();
        List<Change> changes = new ArrayList<>();
        collect(past.sources(vertex, vertex + 1), true, changes);
        collect(past.targets(vertex, vertex + 1), false, changes);
        int[] neighbors = changes.stream()
                .mapToInt(change -> change.edge().other())
                .distinct()
                .toArray();
        for (int other : neighbors) {
            for (Turn turn :
                    other == vertex ? List.<Turn>of() : graph.removals().of(other)) {
                changes.add(new Change(turn, Op.REMOVE_VERTEX, new EdgeKey(other, 0, true), Double.NaN, Map.of()));
            }
        }
        changes.sort(Comparator.comparing(Change::turn));
        return changes;
    }

    private void collect(Region region, boolean ownRow, List<Change> changes) {
        IntPredicate labels = graph.labelsOf(snapshots);
        for (ActivityCursor cursor = graph.segments().read(region); cursor.next(); ) {
            boolean isEdge = cursor.op().isEdge();
            if ((ownRow || cursor.src() != vertex) && (!isEdge || labels.test(cursor.label()))) {
                int other = ownRow && isEdge ? cursor.dst() : cursor.src();
                EdgeKey edge = new EdgeKey(other, cursor.label(), ownRow || !graph.directed());
                changes.add(new Change(cursor.turn(), cursor.op(), edge, cursor.weight(), cursor.properties()));
            }
        }
    }

    private void apply(Change change) {
        long time = change.turn().time();
        switch (change.op()) {
            case ADD_VERTEX -> {
                exists = true;
                addedAt = time;
                properties = merged(properties, change);
            }
            case UPDATE_VERTEX -> properties = exists ? merged(properties, change) : properties;
            case REMOVE_VERTEX -> remove(change.edge().other());
            case ADD_EDGE -> {
                exists = true;
                LiveEdge old = edges.getOrDefault(change.edge(), new LiveEdge(1, Map.of(), time));
                edges.put(change.edge(), changed(old, change, time));
            }
            case UPDATE_EDGE ->
                edges.computeIfPresent(change.edge(), (key, old) -> changed(old, change, old.addedAt()));
            case REMOVE_EDGE -> edges.remove(change.edge());
        }
    }

    private void remove(int removed) {
        if (removed == vertex) {
            exists = false;
            addedAt = NEVER;
            properties = Map.of();
            edges.clear();
        } else {
            edges.subMap(new EdgeKey(removed, 0, false), new EdgeKey(removed + 1, 0, false))
                    .clear();
        }
    }

    private @Nullable Content content(long windowStart) {
        boolean present = snapshots.window().isPresent() ? addedAt > windowStart : exists;
        List<VertexVersion.Edge> out = new ArrayList<>();
        for (Map.Entry<EdgeKey, LiveEdge> entry : edges.entrySet()) {
            EdgeKey key = entry.getKey();
            LiveEdge edge = entry.getValue();
            present |= edge.addedAt() > windowStart;
            if (edge.addedAt() > windowStart && key.out()) {
                out.add(new VertexVersion.Edge(
                        graph.id(key.other()), graph.label(key.label()), edge.weight(), edge.properties()));
            }
        }
        return present ? new Content(properties, List.copyOf(out)) : null;
    }

    private static LiveEdge changed(LiveEdge old, Change change, long addedAt) {
        double weight = Double.isNaN(change.weight()) ? old.weight() : change.weight();
        return new LiveEdge(weight, merged(old.properties(), change), addedAt);
    }

    private static Map<String, Object> merged(Map<String, Object> old, Change change) {
        if (change.properties().isEmpty()) {
            return old;
        }
        Map<String, Object> merged = new TreeMap<>(old);
        change.properties().forEach((key, value) -> merged.compute(key, (same, previous) -> value));
        return Collections.unmodifiableMap(merged);
    }
}
