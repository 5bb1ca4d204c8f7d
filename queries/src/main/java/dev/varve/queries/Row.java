package dev.varve.queries;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.queries.catalog.Column;
import dev.varve.schemas.BadInputException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One row of a {@link Query}. Each getter takes a column's name, and throws {@link BadInputException} if there is no such
 * column, if it has another type, or if the cell {@link #isNull is null}.
 */
public final class Row {
    private final List<Column> columns;
    private final @Nullable Object[] cells;

    Row(List<Column> columns, @Nullable Object[] cells) {
        this.columns = columns;
        this.cells = cells;
    }

    /** Whether a cell is empty, as the weight of an edge that does not exist is. */
    public boolean isNull(String column) {
        return cells[indexOf(column)] == null;
    }

    /** An id, a label or other text. */
    public String getString(String column) {
        return (String) cell(column, Column.Type.TEXT);
    }

    /** A count or another whole number. */
    public long getLong(String column) {
        return (Long) cell(column, Column.Type.INTEGER);
    }

    /** A score, a distance, a weight, or a whole number. */
    public double getDouble(String column) {
        return ((Number) cell(column, Column.Type.NUMBER, Column.Type.INTEGER)).doubleValue();
    }

    /** A truth value, such as {@code exists}. */
    public boolean getBoolean(String column) {
        return (Boolean) cell(column, Column.Type.BOOLEAN);
    }

    /** A time such as {@code as_of}: milliseconds since 1970, or a counter where the graph's times are counters. */
    public long getTime(String column) {
        return getValue(column) instanceof Instant time ? time.toEpochMilli() : (Long) cell(column, Column.Type.TIME);
    }

    /** Properties by name. In an activity, null stands for the removal of one. */
    @SuppressWarnings("unchecked") // The column's type says what the map holds.
    public Map<String, @Nullable Object> getProperties(String column) {
        return (Map<String, @Nullable Object>) cell(column, Column.Type.PROPERTIES);
    }

    /** The vertices of a path. */
    @SuppressWarnings("unchecked") // The column's type says what the list holds.
    public List<String> getIds(String column) {
        return (List<String>) cell(column, Column.Type.IDS);
    }

    /** A vertex's labels, sorted. */
    @SuppressWarnings("unchecked") // The column's type says what the list holds.
    public List<String> getLabels(String column) {
        return (List<String>) cell(column, Column.Type.LABELS);
    }

    /**
     * Any cell, or null. In a Cypher query's column it is a string, a long, a double, a boolean, an {@link Instant}, a list
     * or a map. Nodes, relationships and paths are maps, and a duration is ISO 8601 text.
     */
    public @Nullable Object getValue(String column) {
        return cells[indexOf(column)];
    }

    /** The cells by column, as in {@code {as_of=2000, vertex=ann}}. */
    @Override
    public String toString() {
        return IntStream.range(0, cells.length)
                .mapToObj(i -> columns.get(i).name() + "=" + cells[i])
                .collect(Collectors.joining(", ", "{", "}"));
    }

    private Object cell(String column, Column.Type... allowed) {
        int index = indexOf(column);
        Object cell = cells[index];
        boolean dynamic = columns.get(index).type() == Column.Type.ANY;
        Column.Type type =
                dynamic ? typeOf(cell, allowed[0]) : columns.get(index).type();
        if (!Arrays.asList(allowed).contains(type)) {
            String getter = switch (type) {
                case TEXT -> "getString";
                case INTEGER -> "getLong";
                case NUMBER -> "getDouble";
                case BOOLEAN -> "getBoolean";
                case TIME -> "getTime";
                case PROPERTIES -> "getProperties";
                case IDS -> "getIds";
                case LABELS -> "getLabels";
                case ANY -> "getValue";
            };
            throw new BadInputException(
                    "the column " + quote(column) + " has another type; read it with " + getter + ".");
        } else if (cell == null) {
            throw new BadInputException("the column " + quote(column) + " is null in this row; check it with isNull.");
        }
        return cell;
    }

    /** The wanted type if the cell can have it, and otherwise its own. */
    private static Column.Type typeOf(@Nullable Object cell, Column.Type wanted) {
        List<Column.Type> types = cell == null
                ? List.of(wanted)
                : cell instanceof String
                        ? List.of(Column.Type.TEXT)
                        : cell instanceof Long
                                ? List.of(Column.Type.INTEGER, Column.Type.TIME)
                                : cell instanceof Double
                                        ? List.of(Column.Type.NUMBER)
                                        : cell instanceof Boolean
                                                ? List.of(Column.Type.BOOLEAN)
                                                : cell instanceof Map
                                                        ? List.of(Column.Type.PROPERTIES)
                                                        : cell instanceof List<?> list
                                                                        && list.stream()
                                                                                .allMatch(String.class::isInstance)
                                                                ? List.of(
                                                                        Column.Type.ANY,
                                                                        Column.Type.IDS,
                                                                        Column.Type.LABELS)
                                                                : List.of(Column.Type.ANY);
        return types.contains(wanted) ? wanted : types.get(0);
    }

    private int indexOf(String column) {
        for (int i = 0; i < cells.length; i++) {
            if (columns.get(i).name().equals(column)) {
                return i;
            }
        }
        throw new BadInputException("there is no column " + quote(column) + "; use one of "
                + String.join(", ", Column.names(columns)) + ".");
    }
}
