package dev.varve.formats.table;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.ColumnRoles;
import dev.varve.formats.mapping.Mapping;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.TimeParser;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What is detected from a table's first rows: the roles of its columns, and where its data starts.
 *
 * @param skipped how many of those rows are titles or the header
 */
record TableHeader(ColumnRoles columns, int skipped, boolean headed) {
    static final int MAX_TITLE_ROWS = 12;

    /**
     * @param rows the first rows, without blank ones and comments
     * @param comment the cells of the last comment above them, which may be a header
     */
    static TableHeader of(List<TextRow> rows, List<String> comment, int width, ColumnNaming naming) {
        ReadOptions.Table table = naming.options().table();
        Mapping mapping = naming.mapping();
        int header = Boolean.FALSE.equals(table.header()) ? -1 : headerRow(rows, width, naming);
        List<TextRow> data = rows.subList(header + 1, rows.size());
        if (!table.columns().isEmpty()) {
            return new TableHeader(ColumnRoles.listed(table.columns()), header + 1, false);
        }
        boolean mayBeHeader = table.header() == null && comment.size() == width;
        if (header < 0
                && !(mayBeHeader && ColumnRoles.headed(comment, mapping.names()).hasBothEnds())) {
            return new TableHeader(PositionalRoles.columns(data, width, naming.options()), 0, false);
        }
        List<String> headers = header < 0 ? comment : rows.get(header).values();
        ColumnRoles columns = naming.headed(headers).checked(mapping.names(), naming.partition()::has);
        if (!columns.has(Role.TIME) && !mapping.maps(Role.TIME) && !mapping.debezium()) {
            int[] timeLike = Arrays.stream(columns.properties())
                    .filter(column -> holdsTimes(data, column))
                    .toArray();
            if (timeLike.length == 1 && Role.TIME.resembles(Role.plain(headers.get(timeLike[0])))) {
                columns.roles().put(Role.TIME, timeLike[0]);
            } else if (timeLike.length > 0) {
                throw TimeParser.whichTime(headers.get(timeLike[0]));
            }
        }
        return new TableHeader(columns, header + 1, true);
    }

    static TableHeader ofVertices(TextRow header, ColumnNaming columnNaming) {
        ColumnRoles columns = columnNaming.headed(header.values());
        if (!columns.has(Role.SRC)) {
            throw BadInputException.of(
                    "the headers are %s; name the header of the ids with {vertex-id}.", quote(header.toString()));
        }
        return new TableHeader(columns, 1, true);
    }

    private static int headerRow(List<TextRow> rows, int width, ColumnNaming naming) {
        Map<Role, String> map = naming.mapping().names();
        boolean namesHeaders =
                map.values().stream().anyMatch(name -> !naming.partition().has(name));
        List<TextRow> top = rows.subList(0, Math.min(MAX_TITLE_ROWS, rows.size()));
        // "source1,target1" may be data, but then other rows look like headers too.
        long headerLikeRows = top.stream()
                .map(TextRow::values)
                .filter(ColumnRoles::namesBothEnds)
                .count();
        for (int i = 0; i < top.size(); i++) {
            List<String> cells = top.get(i).values();
            ColumnRoles columns = ColumnRoles.headed(cells, map);
            boolean usual = columns.roles().entrySet().stream()
                    .anyMatch(role -> role.getKey().usualHeaders().contains(Role.plain(cells.get(role.getValue()))));
            boolean wordsOnly = cells.stream().noneMatch(TableHeader::isNumeric);
            boolean standsOut = columns.hasBothEnds() && standsOut(rows, i);
            boolean atTop = i == 0 || (cells.size() >= width && (standsOut || areTitles(top.subList(0, i), width)));
            boolean likely = (usual && (wordsOnly || columns.roles().size() > 2 || standsOut))
                    || (wordsOnly && headerLikeRows <= 1);
            if (columns.hasBothEnds() && atTop && (likely || namesHeaders)) {
                return i;
            }
            if (!wordsOnly && cells.size() == width && width > 2) {
                break;
            }
        }
        boolean declared = naming.options().table().header() != null || namesHeaders;
        return !rows.isEmpty() && (declared || standsOut(rows, 0)) ? 0 : -1;
    }

    private static boolean areTitles(List<TextRow> rows, int width) {
        return rows.stream()
                .allMatch(row ->
                        row.values().stream().filter(cell -> !cell.isEmpty()).count() < width);
    }

    /** Whether a row has no number, although some column of the rows below is numeric. */
    private static boolean standsOut(List<TextRow> rows, int index) {
        List<TextRow> below = rows.subList(index + 1, rows.size());
        TextRow row = rows.get(index);
        return row.values().stream().noneMatch(TableHeader::isNumeric)
                && IntStream.range(0, row.size()).anyMatch(column -> nearlyAll(below, column, TableHeader::isNumeric));
    }

    static boolean holdsTimes(List<TextRow> rows, int column) {
        return nearlyAll(rows, column, TimeParser::looksLikeTime);
    }

    private static boolean isNumeric(String cell) {
        return Decimals.parse(cell) != null || TimeParser.looksLikeDate(cell);
    }

    /** Tolerates a few bad rows, so that they are reported later and do not change how the rest is read. */
    private static boolean nearlyAll(List<TextRow> rows, int column, Predicate<String> test) {
        return rows.stream().filter(row -> test.test(row.get(column))).count() > 0.9 * rows.size();
    }
}
