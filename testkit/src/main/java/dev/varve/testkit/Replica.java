package dev.varve.testkit;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** What a consumer of the state topic holds. It refuses a record that changes nothing, or that does not fit what came before. */
public final class Replica {
    private final Map<String, List<Object>> vertices = new HashMap<>();
    private final Map<String, Map<List<Object>, List<Object>>> edges = new HashMap<>();

    /** @param record a vertex's, as maps, lists, strings, booleans, longs and doubles */
    public void apply(Map<?, ?> record) {
        String id = String.valueOf(record.get("vertex"));
        List<Object> own = Boolean.TRUE.equals(record.get("exists")) ? values(record, "labels", "properties") : null;
        boolean changed = !Objects.equals(own == null ? vertices.remove(id) : vertices.put(id, own), own);
        Map<List<Object>, List<Object>> out = edges.computeIfAbsent(id, same -> new HashMap<>());
        for (Object edge : (List<?>) requireNonNull(record.get("removed"))) {
            require(out.remove(values((Map<?, ?>) edge, "dst", "label")) != null, "removes no edge", record);
            changed = true;
        }
        for (Object edge : (List<?>) requireNonNull(record.get("put"))) {
            List<Object> value = values((Map<?, ?>) edge, "weight", "properties");
            require(!value.equals(out.put(values((Map<?, ?>) edge, "dst", "label"), value)), "repeats an edge", record);
            changed = true;
        }
        require(changed, "changes nothing", record);
        require(Objects.equals(record.get("out_degree"), (long) out.size()), "has the wrong degree", record);
    }

    public void clear() {
        vertices.clear();
        edges.clear();
    }

    /** A list of id, labels and properties for each vertex; and of source, target, label, weight and properties for each edge. */
    public Set<List<Object>> contents() {
        Set<List<Object>> all = new HashSet<>();
        vertices.forEach((id, own) -> all.add(List.of(id, own.get(0), own.get(1))));
        edges.forEach((id, out) ->
                out.forEach((key, value) -> all.add(List.of(id, key.get(0), key.get(1), value.get(0), value.get(1)))));
        return all;
    }

    /** What {@link #contents} should be for a snapshot. */
    public static Set<List<Object>> contentsOf(NaiveSnapshot snapshot) {
        Set<List<Object>> all = new HashSet<>();
        snapshot.vertices().forEach((id, properties) -> all.add(List.of(id, snapshot.labelsOf(id), properties)));
        snapshot.edges()
                .forEach((key, edge) ->
                        all.add(List.of(key.src(), key.dst(), key.label(), edge.weight(), edge.properties())));
        return all;
    }

    private static List<Object> values(Map<?, ?> fields, String first, String second) {
        return List.of(requireNonNull(fields.get(first)), requireNonNull(fields.get(second)));
    }

    private static void require(boolean condition, String problem, Map<?, ?> record) {
        if (!condition) {
            throw new AssertionError("the record " + problem + ": " + record);
        }
    }
}
