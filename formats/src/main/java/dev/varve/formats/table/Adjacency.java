package dev.varve.formats.table;

import dev.varve.formats.mapping.ColumnRoles;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Recognises an adjacency matrix or list, whose rows would otherwise be read as edges. */
final class Adjacency {
    private static final int MAX_SMALL_MATRIX = 4;

    private Adjacency() {}

    /**
     * @param rows the table's first rows
     * @param whole whether they are all of its rows
     */
    static void refuse(List<TextRow> rows, boolean whole) {
        boolean numbered = rows.size() > 1
                && IntStream.range(0, rows.get(0).size())
                        .allMatch(i -> rows.get(0).get(i).equals(Integer.toString(i)));
        if (isMatrix(rows, whole)
                || (numbered && isMatrix(rows.subList(1, rows.size()), whole))
                || hasNamesOnBothSides(rows)) {
            throw BadInputException.of(
                    "this looks like an adjacency matrix; save it with one edge a line, or as Matrix Market. If its rows are edges, give {columns}.");
        } else if (isList(rows)) {
            throw BadInputException.of(
                    "this looks like an adjacency list; save it with one edge a line, or put each vertex's neighbours in one cell and give {split}. If its rows are edges, give {columns}.");
        }
    }

    private static boolean isMatrix(List<TextRow> rows, boolean whole) {
        int size = rows.get(0).size();
        if (size < 3
                || (whole ? rows.size() != size : rows.size() > size)
                || !rows.stream().allMatch(row -> row.size() == size && areNumbers(row, 0))) {
            return false;
        }
        boolean binary = rows.stream()
                .flatMap(row -> row.values().stream())
                .allMatch(cell -> cell.matches("[01](\\.0*(e\\+00)?)?"));
        return size > MAX_SMALL_MATRIX
                || binary
                || (whole
                        && IntStream.range(0, size)
                                .allMatch(i -> rows.get(i).get(i).matches("0(\\.0*)?")));
    }

    /** Whether the header repeats the first column, with or without a corner. */
    private static boolean hasNamesOnBothSides(List<TextRow> rows) {
        int count = rows.size() - 1;
        int corner = count < 2 ? -1 : rows.get(0).size() - rows.get(1).size() + 1;
        return (corner == 0 || corner == 1)
                && rows.get(1).size() > count
                && (count > 2 || Decimals.parse(rows.get(0).get(0)) == null)
                && IntStream.range(0, count)
                        .allMatch(i -> rows.get(0)
                                        .get(corner + i)
                                        .equals(rows.get(i + 1).get(0))
                                && areNumbers(rows.get(i + 1), 1))
                && (rows.get(1).size() == count + 1 || rows.get(1).size() > MAX_SMALL_MATRIX);
    }

    /** Rows of many lengths that each start with another vertex, or rows such as {@code a: b c}. */
    private static boolean isList(List<TextRow> rows) {
        Map<Integer, Long> widths = rows.stream().collect(Collectors.groupingBy(TextRow::size, Collectors.counting()));
        boolean ragged = widths.size() >= 3 && Collections.max(widths.values()) < 0.7 * rows.size();
        boolean eachOnce = rows.stream().map(row -> row.get(0)).distinct().count() == rows.size();
        boolean multiline = rows.size() > 1
                && rows.get(0).size() == 2
                && rows.get(0).get(1).matches("\\d+")
                && rows.get(1).get(1).startsWith("{");
        return multiline
                || (eachOnce
                        && !ColumnRoles.namesBothEnds(rows.get(0).values())
                        && (ragged
                                || (rows.size() > 1
                                        && rows.stream()
                                                .allMatch(row -> row.get(0).matches("[^:]+:( .*)?")))));
    }

    private static boolean areNumbers(TextRow row, int from) {
        return row.values().stream()
                .skip(from)
                .allMatch(cell -> Decimals.parse(cell) != null || (from > 0 && cell.isEmpty()));
    }
}
