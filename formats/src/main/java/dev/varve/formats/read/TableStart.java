package dev.varve.formats.read;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a table's first rows tell: what its columns mean, and where its data starts.
 *
 * @param skipped how many of those rows are titles or the header
 */
record TableStart(Columns columns, int skipped, boolean headed) {
    static final int MOST_TITLE_ROWS = 12;

    private static final Pattern DATE = Pattern.compile("\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}([T ].*)?");
    private static final Pattern EPOCH =
            Pattern.compile("(\\d{9,10}|\\d{12,13}|1\\d{15}|1\\d{18})([.,]\\d+)?|1[.,]\\d+[eE]\\+?(0?9|12|15|18)");

    /**
     * @param rows the first rows, without blank ones and comments
     * @param comment the cells of the last comment above them, which may be a header
     */
    static TableStart of(List<Cells> rows, List<String> comment, int width, ReadOptions options) {
        int header = Boolean.FALSE.equals(options.header()) ? -1 : headerRow(rows, width, options);
        List<Cells> data = rows.subList(header + 1, rows.size());
        if (!options.columns().isEmpty()) {
            return new TableStart(Columns.listed(options.columns()), header + 1, false);
        }
        if (header < 0
                && (options.header() != null
                        || comment.size() != width
                        || !Columns.headed(comment, options.map()).hasBothEnds())) {
            return new TableStart(Headerless.columns(data, width, options), 0, false);
        }
        List<String> headers = header < 0 ? comment : rows.get(header).values();
        Columns columns = Columns.headed(headers, options.map()).checked(options.map());
        if (!columns.has(Role.TIME) && !Columns.isMapped(Role.TIME, options.map())) {
            int[] timeLike = Arrays.stream(columns.properties())
                    .filter(column ->
                            holdsTimes(data, column) && !options.ignored().contains(headers.get(column)))
                    .toArray();
            if (timeLike.length == 1 && Role.TIME.resembles(Role.plain(headers.get(timeLike[0])))) {
                columns.roles().put(Role.TIME, timeLike[0]);
            } else if (timeLike.length > 0) {
                throw whichTime(headers.get(timeLike[0]));
            }
        }
        return new TableStart(columns, header + 1, true);
    }

    static TableStart ofVertices(Cells header, Naming naming) {
        Columns columns = naming.keyed(header.values());
        if (!columns.has(Role.SRC)) {
            throw new BadInputException(
                    "its headers are " + quote(header.toString()) + "; name the one of the ids with --vertex-id.");
        }
        return new TableStart(columns, 1, true);
    }

    static BadInputException whichTime(String header) {
        return new BadInputException(
                quote(header)
                        + " looks like times; say what holds the activities' times with --map time=HEADER, or give --map time= if nothing does.");
    }

    static boolean looksLikeTime(String cell) {
        return isDate(cell) || EPOCH.matcher(cell).matches();
    }

    private static int headerRow(List<Cells> rows, int width, ReadOptions options) {
        for (int i = 0; i < Math.min(MOST_TITLE_ROWS, rows.size()); i++) {
            Columns columns = Columns.headed(rows.get(i).values(), options.map());
            // "source1,target1" may be data, but then other rows look like headers too.
            boolean usual = columns.roles().entrySet().stream()
                    .anyMatch(role -> role.getKey()
                            .usualHeaders()
                            .contains(Role.plain(columns.names().get(role.getValue()))));
            boolean repeated = rows.stream()
                            .limit(MOST_TITLE_ROWS)
                            .filter(row -> Columns.namesBothEnds(row.values()))
                            .count()
                    > 1;
            boolean wordsOnly = rows.get(i).values().stream().noneMatch(TableStart::isNumeric);
            if (columns.hasBothEnds()
                    && (i == 0
                            || (rows.get(i).size() >= width
                                    && (standsOut(rows, i) || areTitles(rows.subList(0, i), width))))
                    && (!options.map().isEmpty()
                            || (usual && (wordsOnly || columns.roles().size() > 2 || standsOut(rows, i)))
                            || (wordsOnly && !repeated))) {
                return i;
            }
            if (!wordsOnly && rows.get(i).size() == width && width > 2) {
                break;
            }
        }
        boolean told = options.header() != null || !options.map().isEmpty();
        return !rows.isEmpty() && (told || standsOut(rows, 0)) ? 0 : -1;
    }

    private static boolean areTitles(List<Cells> rows, int width) {
        return rows.stream()
                .allMatch(row ->
                        row.values().stream().filter(cell -> !cell.isEmpty()).count() < width);
    }

    /** Whether a row has no number, although the rows below have nothing else in some column. */
    private static boolean standsOut(List<Cells> rows, int index) {
        List<Cells> below = rows.subList(index + 1, rows.size());
        Cells row = rows.get(index);
        return row.values().stream().noneMatch(TableStart::isNumeric)
                && IntStream.range(0, row.size()).anyMatch(column -> all(below, column, TableStart::isNumeric));
    }

    static boolean holdsTimes(List<Cells> rows, int column) {
        return all(rows, column, TableStart::looksLikeTime);
    }

    private static boolean isNumeric(String cell) {
        return Decimals.parse(cell) != null || isDate(cell);
    }

    private static boolean isDate(String cell) {
        return DATE.matcher(cell).matches() || (cell.length() > 8 && LocalDates.isDate(cell));
    }

    /** Nearly all: a bad row is to be reported as such, and not upset the reading of the rest. */
    private static boolean all(List<Cells> rows, int column, Predicate<String> test) {
        return rows.stream().filter(row -> test.test(row.get(column))).count() > 0.9 * rows.size();
    }
}
