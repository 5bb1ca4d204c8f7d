package dev.varve.formats.table;

import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.CellValues;
import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.ColumnRoles;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.PlainRows;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.RowSource;
import dev.varve.formats.mapping.WrittenNumber;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of an edge list, CSV or TSV file. */
public final class TableRows implements RowSource, PlainRowReader.Source {
    private static final int SAMPLE_ROWS = 200;
    private static final Pattern CLOCK = Pattern.compile("\\d\\d?:\\d\\d.*");

    private final CellReader reader;
    private final Dialect dialect;
    private final Predicate<TextRow> isComment;
    private final Deque<TextRow> ahead = new ArrayDeque<>();
    private final ColumnRoles columns;
    /** A role of each column, or null. */
    private final Role[] roles;

    /** All roles that have a column, which several may share, and that column. */
    private final Role[] given;

    private final int[] columnOfGiven;
    private final int[] properties;
    /** The column of dates if the time column holds only times of day, or else -1. */
    private final int dates;

    private final boolean headed;
    private final String header;
    /** The header's cells, which files that were joined together repeat. */
    private final List<String> headerCells;

    private final boolean byPosition;
    private final boolean ofEvents;
    private final ReadOptions options;
    private final CellValues values;
    private final Consumer<Message> notes;
    private final @Nullable PlainRowReader plain;
    private boolean markedIds;

    /** A failure after some plain rows, which come before it. */
    private @Nullable Exception failure;

    /** @param mayReadAhead whether another row may be read ahead */
    public static RowSource ofText(
            TextFile file, ColumnNaming naming, BooleanSupplier mayReadAhead, Consumer<Message> notes)
            throws IOException {
        ReadOptions.Table table = naming.options().table();
        Dialect dialect =
                Dialect.of(file.sample(), naming.ofVertices() ? null : table.delimiter(), table.backslashes());
        List<String> preamble = file.sample().lines().limit(dialect.preamble()).toList();
        CellReader cells = dialect.reader(file.blankingLines(preamble.size()));
        return new TableRows(cells, dialect, lastComment(preamble, dialect), naming, mayReadAhead, notes);
    }

    /** @param comment the cells of the last comment above the rows */
    TableRows(
            CellReader reader,
            Dialect dialect,
            List<String> comment,
            ColumnNaming columnNaming,
            BooleanSupplier mayReadAhead,
            Consumer<Message> notes)
            throws IOException {
        this.reader = reader;
        this.dialect = dialect;
        this.notes = notes;
        options = columnNaming.options();
        isComment = row -> row.isComment(dialect.width());
        for (TextRow row = read();
                row != null;
                row = ahead.size() < SAMPLE_ROWS && (ahead.size() < 3 || mayReadAhead.getAsBoolean()) ? read() : null) {
            ahead.add(row);
        }
        TableHeader start =
                findHeader(comment, columnNaming, ahead.size() < SAMPLE_ROWS && mayReadAhead.getAsBoolean());
        List<String> written = comment;
        for (int i = 0; i < start.skipped(); i++) {
            written = ahead.remove().values();
        }
        headed = start.headed();
        headerCells = headed || start.skipped() > 0 ? written : List.of();
        header = headed ? new TextRow(0, written, false, dialect.delimiter()).toString() : "";
        byPosition = !headed && !columnNaming.isPositional();
        ofEvents = headed && options.mapping().debezium() && !columnNaming.ofVertices();
        dates = datesBesideClock(start.columns());
        String datesHeader = dates < 0 ? null : start.columns().names().get(dates);
        columns = start.columns().without(name -> columnNaming.skips(name) || name.equals(datesHeader));
        roles = new Role[columns.names().size()];
        columns.roles().forEach((role, column) -> roles[column] = role);
        given = columns.roles().keySet().toArray(new Role[0]);
        columnOfGiven = Arrays.stream(given).mapToInt(columns.roles()::get).toArray();
        properties = columns.properties();
        List<String> numbers = ahead.stream()
                .flatMap(row -> IntStream.range(0, given.length)
                        .filter(i -> isNumeric(given[i]))
                        .mapToObj(i -> row.get(columnOfGiven[i])))
                .toList();
        values = CellValues.of(dialect.delimiter(), options.table().decimalCommas(), numbers);
        plain = dates < 0 && !ofEvents && PlainRowReader.fits(columns)
                ? new PlainRowReader(columns, values, this::record)
                : null;
        String lead =
                columnNaming.ofVertices() ? "vertices have the " : headed || start.skipped() > 0 ? "" : "no header; ";
        notes.accept(Message.plain(lead + columns.describe())
                .append(start.skipped() > 1 ? "; skipped the rows above the header" : "")
                .append(datesHeader == null ? "" : "; dates from " + BadInputException.quote(datesHeader))
                .append(values.decimalCommas() ? "; decimal commas" : "")
                .append(dialect.backslashes() ? "; backslashes escape quotes" : ""));
    }

    /** @param whole whether all rows have been read ahead */
    private TableHeader findHeader(List<String> comment, ColumnNaming naming, boolean whole) {
        if (ahead.isEmpty()) {
            return new TableHeader(ColumnRoles.listed(List.of("src", "dst")), 0, false);
        } else if (naming.ofVertices()) {
            return TableHeader.ofVertices(ahead.element(), naming);
        } else if (!naming.isPositional() && !naming.mapping().maps(Role.SRC)) {
            Adjacency.refuse(List.copyOf(ahead), whole);
        }
        return TableHeader.of(List.copyOf(ahead), comment, dialect.width(), naming);
    }

    private int datesBesideClock(ColumnRoles found) {
        Integer time = found.roles().get(Role.TIME);
        String first = time == null || ahead.isEmpty() ? "" : ahead.element().get(time);
        if (!CLOCK.matcher(first).matches()) {
            return -1;
        }
        return Arrays.stream(found.properties())
                .filter(column -> Role.plain(found.names().get(column)).matches("date|day"))
                .findFirst()
                .orElse(-1);
    }

    @Override
    public String header() {
        return header;
    }

    @Override
    public boolean expectsTimes() {
        return columns.has(Role.TIME);
    }

    @Override
    public @Nullable InputRecord next() throws IOException {
        TextRow cells = ahead.isEmpty() ? read() : ahead.remove();
        while (cells != null && isHeader(cells)) {
            notes.accept(Message.of("skipped the rows that repeat the header"));
            cells = ahead.isEmpty() ? read() : ahead.remove();
        }
        if (cells == null) {
            return null;
        } else if (cells.size() != roles.length && !fits(cells)) {
            return InputRecord.bad(cells.line(), cells, misfit(cells));
        }
        for (int column = 0; reader.mayHaveSpannedLines() && column < Math.min(roles.length, cells.size()); column++) {
            // Text may span lines. But a line break and a delimiter in a cell with a role, or in any TSV cell, mean a
            // stray quote.
            String cell = roles[column] != null || dialect.delimiter() == '\t' ? cells.get(column) : "";
            if (cell.indexOf('\n') >= 0 && cell.indexOf(dialect.delimiter()) >= 0) {
                throw new BadInputException("line " + cells.line() + " has a quote that swallows the rows after it;"
                        + " put that cell in quotes, and double the quotes within it.");
            }
        }
        if (cells.marked() && !markedIds) {
            markedIds = true;
            notes.accept(Message.of(
                    "line %s starts with %s, taken as data; a comment has a space after its mark",
                    cells.line(), BadInputException.quote(cells.get(0))));
        }
        return ofEvents ? event(cells) : record(cells);
    }

    @Override
    public @Nullable PlainRows nextPlain() {
        return plain == null ? null : plain.next(this);
    }

    @Override
    public @Nullable TextRow nextUsual() {
        try {
            TextRow row = ahead.isEmpty() ? read() : ahead.remove();
            if (row == null || (row.size() == roles.length && !row.marked() && !mayBeHeader(row) && !spansLines(row))) {
                return row;
            }
            unread(row);
        } catch (IOException | BadInputException e) {
            failure = e;
        }
        return null;
    }

    @Override
    public void unread(TextRow row) {
        ahead.addFirst(row);
    }

    private boolean spansLines(TextRow row) {
        for (int column = 0; reader.mayHaveSpannedLines() && column < row.size(); column++) {
            if (row.get(column).indexOf('\n') >= 0) {
                return true;
            }
        }
        return false;
    }

    /** A flattened change event has more columns with a meaning than a header's roles cover. */
    private InputRecord event(TextRow cells) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (int column = 0; column < headerCells.size(); column++) {
            String cell = cells.get(column);
            fields.put(headerCells.get(column), cell.isEmpty() ? null : new WrittenNumber(cell, values.typed(cell)));
        }
        return InputRecord.of(cells.line(), cells, fields);
    }

    private InputRecord record(long line, Function<Role, String> cells) {
        return record(new TextRow(line, Arrays.stream(roles).map(cells).toList(), false, dialect.delimiter()));
    }

    private InputRecord record(TextRow cells) {
        InputRecord row = new InputRecord(cells.line(), cells);
        row.columns = columns;
        row.isTableRow = true;
        row.byPosition = byPosition;
        for (int i = 0; i < given.length; i++) {
            String cell = cells.get(columnOfGiven[i]);
            row.set(given[i], isNumeric(given[i]) ? values.plain(cell) : cell);
        }
        if (dates >= 0) {
            row.set(Role.TIME, (cells.get(dates) + " " + row.get(Role.TIME)).strip());
        }
        for (int column : properties) {
            if (!cells.get(column).isEmpty()) {
                row.addProperty(columns.names().get(column), values.typed(cells.get(column)));
            }
        }
        return row;
    }

    private boolean mayBeHeader(TextRow cells) {
        return headerCells.size() >= 2 && cells.size() == headerCells.size() && isAmongHeaders(cells.get(1));
    }

    private boolean isHeader(TextRow cells) {
        if (!mayBeHeader(cells)) {
            return false;
        }
        // A joined file's byte-order mark ends up in its header's first cell.
        List<String> names = cells.values().stream()
                .map(cell -> cell.replaceAll("^\ufeff+\"?|\"$", "").toLowerCase(Locale.ROOT))
                .toList();
        List<String> expected =
                headerCells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
        if (!names.equals(expected) && Set.copyOf(names).equals(Set.copyOf(expected))) {
            throw BadInputException.of(
                    "line %d repeats the header in another order; import the rows below it as a file of their own.",
                    cells.line());
        }
        return names.equals(expected);
    }

    private boolean isAmongHeaders(String cell) {
        for (String name : headerCells) {
            if (name.equalsIgnoreCase(cell)) {
                return true;
            }
        }
        return false;
    }

    private Message misfit(TextRow cells) {
        String actual = cells.size() + (cells.size() == 1 ? " cell" : " cells");
        String expected = headed ? "the header has " + roles.length : "the columns are " + columns.names();
        Message advice = Message.of(cells.size() > roles.length ? ", or drop the surplus with {skip-extra-cells}" : "");
        return Message.of(
                "it has %s, and %s; fix the row, or give every column's role with {columns} (- skips one)%s.",
                actual, expected, advice);
    }

    /** Accepts extra cells that are empty, and missing cells in columns that are skipped anyway. */
    private boolean fits(TextRow cells) {
        if (cells.size() > roles.length) {
            boolean empty = cells.values().stream().skip(roles.length).allMatch(String::isEmpty);
            if (!empty && options.table().skipsExtraCells()) {
                notes.accept(Message.of("dropped the cells beyond the first %d", roles.length));
            }
            return empty || options.table().skipsExtraCells();
        }
        return headed && columns.names().stream().skip(cells.size()).allMatch(String::isEmpty);
    }

    private @Nullable TextRow read() throws IOException {
        if (failure instanceof IOException e) {
            throw e;
        } else if (failure instanceof BadInputException e) {
            throw e;
        }
        return reader.nextData(isComment);
    }

    private static List<String> lastComment(List<String> preamble, Dialect dialect) throws IOException {
        String text = preamble.stream().filter(TextRow::isPlainlyComment).reduce("", (earlier, later) -> later);
        try {
            return CellReader.split(text.replaceFirst("^[#% ]+", ""), dialect.delimiter());
        } catch (BadInputException prose) {
            return List.of();
        }
    }

    private static boolean isNumeric(Role role) {
        return role == Role.WEIGHT || role == Role.TIME || role == Role.UNTIL;
    }
}
