package dev.varve.schemas;

import java.util.List;
import java.util.Locale;

/** What an activity does. */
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

    /** The operation with this name, such as {@code add_edge}, in any case. */
    public static Op parse(String name) {
        for (Op op : ALL) {
            if (op.text.equalsIgnoreCase(name)) {
                return op;
            }
        }
        throw new BadInputException(BadInputException.quote(name) + " is not an operation; use one of " + ALL + ".");
    }

    public boolean isEdge() {
        return this == ADD_EDGE || this == UPDATE_EDGE || this == REMOVE_EDGE;
    }

    @Override
    public String toString() {
        return text;
    }
}
