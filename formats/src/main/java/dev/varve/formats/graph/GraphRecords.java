package dev.varve.formats.graph;

import dev.varve.formats.mapping.CellValues;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.JsonLists;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.WrittenNumber;
import dev.varve.schemas.Decimals;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the records of a graph file's nodes and edges. */
final class GraphRecords {
    private static final String PROPERTIES = "properties";

    private GraphRecords() {}

    static InputRecord edge(
            long line, String src, String dst, boolean undirected, Map<String, @Nullable Object> attributes) {
        InputRecord record = record(line, src + " -> " + dst, attributes);
        record.set(Role.SRC, src);
        record.set(Role.DST, dst);
        record.undirected = undirected;
        return record;
    }

    /** The attribute {@code labels} holds the vertex's labels, if it is a list or in Neo4j's form {@code :A:B}. */
    static InputRecord node(long line, String id, Map<String, @Nullable Object> attributes) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>(attributes);
        Object labels = fields.get("labels");
        List<?> list = labels instanceof String text && text.startsWith(":")
                ? List.of(text.substring(1).split(":", -1))
                : labels instanceof List<?> given ? given : null;
        if (list != null) {
            fields.remove("labels");
        }
        InputRecord record = record(line, id, fields);
        record.set(Role.SRC, id);
        if (list != null) {
            record.setList(Role.LABEL, list.stream().map(WrittenNumber::textOf).toList());
        }
        return record;
    }

    /** Converts text by its declared type. A JSON array in the form in which Varve exports lists becomes a list. */
    static @Nullable Object typed(String text, String type) {
        String plain = text.strip();
        if (type.matches("(?i)list.+")) {
            return Stream.of(plain.replaceAll("^\\[|]$", "").split("[|,;]", -1))
                    .map(element -> element.strip().replaceAll("^\"|\"$", ""))
                    .filter(element -> !element.isEmpty())
                    .map(element -> typed(element, type.substring("list".length())))
                    .toList();
        }
        BigDecimal number = Decimals.parse(plain);
        return switch (type.toLowerCase(Locale.ROOT)) {
            case "boolean" -> plain.matches("(?i)true|false|[01]") ? (Object) plain.matches("(?i)true|1") : text;
            case "int", "integer", "long", "short", "byte" ->
                plain.isEmpty() ? null : new WrittenNumber(plain, CellValues.number(plain));
            case "float", "double" ->
                plain.isEmpty() || plain.equalsIgnoreCase("nan")
                        ? null
                        : number == null ? text : new WrittenNumber(plain, number.doubleValue());
            default ->
                JsonLists.parse(text)
                        .filter(list -> !text.contains(", ") || text.startsWith("[\""))
                        .<Object>map(list -> list)
                        .orElse(text);
        };
    }

    /** An attribute with a name such as {@code properties.weight} is a property, whatever its name. */
    static String asProperty(String name) {
        return PROPERTIES + "." + name;
    }

    private static InputRecord record(long line, String name, Map<String, @Nullable Object> attributes) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        Map<String, @Nullable Object> properties = new LinkedHashMap<>();
        attributes.forEach((key, value) -> {
            if (key.startsWith(asProperty(""))) {
                properties.put(key.substring(asProperty("").length()), value);
            } else {
                fields.put(key, value);
            }
        });
        if (!properties.isEmpty()) {
            Optional.ofNullable(fields.put(PROPERTIES, properties)).ifPresent(own -> properties.put(PROPERTIES, own));
        }
        InputRecord record = InputRecord.of(line, new Origin(name, attributes), fields);
        record.set(Role.OP, "");
        record.set(Role.SEQ, "");
        return record;
    }

    private record Origin(String name, Map<String, @Nullable Object> attributes) {
        @Override
        public String toString() {
            return name + " " + attributes;
        }
    }
}
