package dev.varve.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Snapshots;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/**
 * One snapshot, built by applying activities one after another to hash maps. It shares no code with the store.
 *
 * @param vertices each vertex's properties
 */
public record NaiveSnapshot(boolean directed, Map<String, Map<String, Object>> vertices, Map<Key, Value> edges) {
    /** Shortest in UTF-8 first, then by bytes. */
    public static final Comparator<String> ID_ORDER = Comparator.<String>comparingInt(id -> id.getBytes(UTF_8).length)
            .thenComparing(id -> HexFormat.of().formatHex(id.getBytes(UTF_8)));

    /** What identifies an edge. In an undirected graph {@code src} is the smaller id. */
    public record Key(String src, String dst, String label) {
        public boolean touches(String vertex) {
            return src.equals(vertex) || dst.equals(vertex);
        }
    }

    /** What an edge holds. */
    public record Value(double weight, Map<String, Object> properties, long addedAt) {}

    /** Replays a history, given in order of source and position, up to one of the snapshots. */
    public static NaiveSnapshot of(List<Activity> history, boolean directed, Snapshots snapshots, int index) {
        NaiveSnapshot graph = new NaiveSnapshot(directed, new TreeMap<>(ID_ORDER), new HashMap<>());
        Map<String, Long> addedAt = new HashMap<>();
        long time = snapshots.time(index);
        history.stream()
                .filter(a -> a.time() <= time)
                .filter(a -> !a.op().isEdge()
                        || snapshots.labels().isEmpty()
                        || snapshots.labels().contains(a.label()))
                .sorted(Comparator.comparingLong(Activity::time).thenComparingLong(Activity::seq))
                .forEach(activity -> graph.apply(activity, addedAt));
        snapshots.window().ifPresent(window -> {
            long start = window.step(time, -1);
            graph.edges.values().removeIf(edge -> edge.addedAt() <= start);
            Set<String> ends = new HashSet<>();
            graph.edges.keySet().forEach(key -> ends.addAll(List.of(key.src(), key.dst())));
            graph.vertices.keySet().removeIf(v -> !ends.contains(v) && addedAt.getOrDefault(v, start) <= start);
        });
        return graph;
    }

    /** One arc for each ordered pair of adjacent vertices, as algorithms see them. */
    public Set<List<String>> arcs() {
        return weights(Math::min).keySet();
    }

    /** @param parallel combines the weights of edges that differ only in their labels */
    Map<List<String>, Double> weights(BinaryOperator<Double> parallel) {
        Map<List<String>, Double> weights = new HashMap<>();
        edges.forEach((key, edge) -> {
            weights.merge(List.of(key.src(), key.dst()), edge.weight(), parallel);
            if (!directed && !key.src().equals(key.dst())) {
                weights.merge(List.of(key.dst(), key.src()), edge.weight(), parallel);
            }
        });
        return weights;
    }

    /** Every vertex's neighbours in either direction, excluding the vertex itself. */
    public Map<String, Set<String>> neighbors() {
        Map<String, Set<String>> neighbors = new HashMap<>();
        vertices.keySet().forEach(vertex -> neighbors.put(vertex, new HashSet<>()));
        edges.keySet().stream().filter(key -> !key.src().equals(key.dst())).forEach(key -> {
            requireNonNull(neighbors.get(key.src())).add(key.dst());
            requireNonNull(neighbors.get(key.dst())).add(key.src());
        });
        return neighbors;
    }

    private void apply(Activity a, Map<String, Long> addedAt) {
        boolean swapped = !directed && ID_ORDER.compare(a.src(), a.dst()) > 0;
        Key key = swapped ? new Key(a.dst(), a.src(), a.label()) : new Key(a.src(), a.dst(), a.label());
        switch (a.op()) {
            case ADD_VERTEX -> {
                vertices.put(a.src(), merged(vertices.getOrDefault(a.src(), Map.of()), a));
                addedAt.put(a.src(), a.time());
            }
            case UPDATE_VERTEX -> vertices.computeIfPresent(a.src(), (id, old) -> merged(old, a));
            case REMOVE_VERTEX -> {
                vertices.remove(a.src());
                addedAt.remove(a.src());
                edges.keySet().removeIf(edge -> edge.touches(a.src()));
            }
            case ADD_EDGE -> {
                vertices.putIfAbsent(a.src(), Map.of());
                vertices.putIfAbsent(a.dst(), Map.of());
                edges.put(key, changed(edges.getOrDefault(key, new Value(1, Map.of(), 0)), a, a.time()));
            }
            case UPDATE_EDGE -> edges.computeIfPresent(key, (same, old) -> changed(old, a, old.addedAt()));
            case REMOVE_EDGE -> edges.remove(key);
        }
    }

    private static Value changed(Value old, Activity activity, long addedAt) {
        return new Value(
                Objects.requireNonNullElse(activity.weight(), old.weight()),
                merged(old.properties(), activity),
                addedAt);
    }

    private static Map<String, Object> merged(Map<String, Object> old, Activity activity) {
        Map<String, Object> properties = new HashMap<>(old);
        activity.properties().forEach((key, value) -> properties.compute(key, (same, previous) -> value));
        return properties;
    }
}
