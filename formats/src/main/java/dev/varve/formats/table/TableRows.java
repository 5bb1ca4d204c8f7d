package dev.varve.formats.table;

import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.ColumnRoles;
import dev.varve.formats.mapping.RawRow;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.Role;
import dev.varve.formats.mapping.RowSource;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of an edge list, CSV or TSV file. */
public final class TableRows implements RowSource {
    private static final int SAMPLE_ROWS = 200;
    private static final Pattern CLOCK = Pattern.compile("\\d\\d?:\\d\\d.*");

    private final CellReader reader;
    private final Dialect dialect;
    private final Predicate<TextRow> isComment;
    private final Deque<TextRow> ahead = new ArrayDeque<>();
    private final ColumnRoles columns;
    private final Role[] roles;
    private final int[] properties;
    /** The column of dates if the time column holds only times of day, or else -1. */
    private final int dates;

    private final boolean headed;
    private final String header;
    private final CellValues values;
    private final Consumer<Message> notes;
    private boolean markedIds;

    /** @param mayReadAhead whether another row may be read ahead */
    public TableRows(TextFile file, ColumnNaming columnNaming, BooleanSupplier mayReadAhead, Consumer<Message> notes)
            throws IOException {
        this.notes = notes;
        ReadOptions options = columnNaming.options();
        dialect = Dialect.of(file.sample(), columnNaming.ofVertices() ? null : options.delimiter());
        int width = dialect.width();
        isComment = row -> row.isComment(width);
        List<String> preamble = file.sample().lines().limit(dialect.preamble()).toList();
        reader = CellReader.of(file.blankingLines(preamble.size()), dialect.delimiter(), dialect.spacesAroundQuotes());
        for (TextRow row = read();
                row != null;
                row = ahead.size() < SAMPLE_ROWS && (ahead.size() < 3 || mayReadAhead.getAsBoolean()) ? read() : null) {
            ahead.add(row);
        }
        TableHeader start = ahead.isEmpty()
                ? new TableHeader(ColumnRoles.listed(List.of("src", "dst")), 0, false)
                : columnNaming.ofVertices()
                        ? TableHeader.ofVertices(ahead.element(), columnNaming)
                        : TableHeader.of(List.copyOf(ahead), lastComment(preamble), width, options);
        for (int i = 0; i < start.skipped(); i++) {
            ahead.remove();
        }
        headed = start.headed();
        header = headed ? new TextRow(0, start.columns().names(), false, dialect.delimiter()).toString() : "";
        dates = datesBesideClock(start.columns());
        String datesHeader = dates < 0 ? null : start.columns().names().get(dates);
        columns = start.columns().without(name -> columnNaming.ignores(name) || name.equals(datesHeader));
        roles = new Role[columns.names().size()];
        columns.roles().forEach((role, column) -> roles[column] = role);
        properties = columns.properties();
        List<String> numbers = ahead.stream()
                .flatMap(row ->
                        IntStream.range(0, roles.length).filter(this::isNumeric).mapToObj(row::get))
                .toList();
        values = CellValues.of(dialect.delimiter(), options.decimalCommas(), numbers);
        String lead =
                columnNaming.ofVertices() ? "vertices have the " : headed || start.skipped() > 0 ? "" : "no header; ";
        notes.accept(Message.plain(lead + columns.describe())
                .append(start.skipped() > 1 ? "; skipped the rows above the header" : "")
                .append(datesHeader == null ? "" : "; dates from " + BadInputException.quote(datesHeader))
                .append(values.decimalCommas() ? "; decimal commas" : ""));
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
    public @Nullable RawRow next() throws IOException {
        TextRow cells = ahead.isEmpty() ? read() : ahead.remove();
        if (cells == null) {
            return null;
        }
        if (cells.size() != roles.length && !fits(cells)) {
            String actual = cells.size() + (cells.size() == 1 ? " cell" : " cells");
            String expected = headed ? "the header has " + roles.length : "the columns are " + columns.names();
            Message problem = Message.of(
                    "it has %s, and %s; fix the row, or give every column's role with {columns} (- skips one).",
                    actual, expected);
            return RawRow.bad(cells.line(), cells, problem);
        }
        for (int column = 0; column < Math.min(roles.length, cells.size()); column++) {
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
        RawRow row = new RawRow(cells.line(), cells);
        for (int column = 0; column < roles.length; column++) {
            Role role = roles[column];
            if (role != null) {
                row.set(role, isNumeric(column) ? values.plain(cells.get(column)) : cells.get(column));
            }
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

    /** Accepts extra cells that are empty, and missing cells in columns that are skipped anyway. */
    private boolean fits(TextRow cells) {
        if (cells.size() > roles.length) {
            return cells.values().stream().skip(roles.length).allMatch(String::isEmpty);
        }
        return headed && columns.names().stream().skip(cells.size()).allMatch(String::isEmpty);
    }

    private @Nullable TextRow read() throws IOException {
        return reader.nextData(isComment);
    }

    private List<String> lastComment(List<String> preamble) throws IOException {
        String text = preamble.stream().filter(TextRow::isPlainlyComment).reduce("", (earlier, later) -> later);
        try {
            return CellReader.split(text.replaceFirst("^[#% ]+", ""), dialect.delimiter());
        } catch (BadInputException prose) {
            return List.of();
        }
    }

    private boolean isNumeric(int column) {
        return roles[column] == Role.WEIGHT || roles[column] == Role.TIME || roles[column] == Role.UNTIL;
    }
}
