package dev.varve.state.internal.segment;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The labels and properties that a graph's activities have.
 *
 * @param counts how many activities have each
 */
public record GraphSchema(SortedMap<SchemaEntry, Long> counts) {
    /** In order. */
    public List<String> names(SchemaEntry.Kind kind) {
        return counts.keySet().stream()
                .filter(entry -> entry.kind() == kind)
                .map(SchemaEntry::name)
                .distinct()
                .toList();
    }

    /** How many activities give a name a value of each type. Empty if none has the name. */
    public Map<String, Long> types(SchemaEntry.Kind kind, String name) {
        Map<String, Long> types = new TreeMap<>();
        counts.subMap(new SchemaEntry(kind, name, ""), new SchemaEntry(kind, name + '\0', ""))
                .forEach((entry, count) -> types.put(entry.type(), count));
        return types;
    }
}
