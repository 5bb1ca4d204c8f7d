package dev.varve.schemas;

import java.util.List;
import java.util.Locale;

/** What an activity does: it adds, updates or removes an edge or a vertex. */
public enum Op {
    // Stores hold these ordinals: add new constants at the end.
    ADD_EDGE,
    UPDATE_EDGE,
    REMOVE_EDGE,
    ADD_VERTEX,
    UPDATE_VERTEX,
    REMOVE_VERTEX;

    private static final List<Op> ALL = List.of(values());

    private final String text = name().toLowerCase(Locale.ROOT);

    /** Returns the operation with this name, such as {@code add_edge}, ignoring case. */
    public static Op parse(String name) {
        for (Op op : ALL) {
            if (op.text.equals(name) || op.text.equalsIgnoreCase(name)) {
                return op;
            }
        }
        throw new BadInputException(BadInputException.quote(name) + " is not an operation; use one of " + ALL + ".");
    }

    /** Returns whether the operation applies to an edge rather than a vertex. */
    public boolean isEdge() {
        return this == ADD_EDGE || this == UPDATE_EDGE || this == REMOVE_EDGE;
    }

    /** Returns the name that files and topics use, such as {@code add_edge}. */
    @Override
    public String toString() {
        return text;
    }
}
