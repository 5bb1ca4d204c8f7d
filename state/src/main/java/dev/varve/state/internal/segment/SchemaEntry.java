package dev.varve.state.internal.segment;

import java.util.Comparator;

/**
 * A label, or a property with one type of value, that some activities have.
 *
 * @param type {@code string}, {@code long}, {@code double}, {@code boolean} or {@code list}; empty for a label
 */
public record SchemaEntry(Kind kind, String name, String type) {
    public static final Comparator<SchemaEntry> ORDER = Comparator.comparing(SchemaEntry::kind)
            .thenComparing(SchemaEntry::name)
            .thenComparing(SchemaEntry::type);

    /** The entry for contacts that have a weight. */
    public static final SchemaEntry WEIGHTS = new SchemaEntry(Kind.WEIGHT, "", "");

    /** What the name is. */
    public enum Kind {
        VERTEX_LABEL,
        VERTEX_PROPERTY,
        EDGE_LABEL,
        EDGE_PROPERTY,
        /** Not a name: it counts the contacts that have a weight. */
        WEIGHT
    }

    /** The type of a property's value. */
    public static String typeOf(Object value) {
        return value instanceof String
                ? "string"
                : value instanceof Long
                        ? "long"
                        : value instanceof Double ? "double" : value instanceof Boolean ? "boolean" : "list";
    }
}
