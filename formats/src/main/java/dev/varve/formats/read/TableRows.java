package dev.varve.formats.read;

import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of an edge list, CSV or TSV file. */
final class TableRows implements RowSource {
    private static final int SAMPLE = 200;
    private static final Pattern OTHER_KINDS = Pattern.compile("%%MatrixMarket|% bip\\b");
    private static final Pattern WHOLE = Pattern.compile("0|-?[1-9]\\d{0,17}");
    private static final Pattern DECIMAL = Pattern.compile("-?(0|[1-9]\\d{0,14})(\\.\\d{1,20})?([eE][-+]?\\d{1,2})?");
    /** Not with three digits after the comma, which might as well set thousands apart. */
    private static final Pattern DECIMAL_COMMA =
            Pattern.compile("-?(\\d+,(\\d\\d?|\\d{4,})|0,\\d+|\\d{4,},\\d+)([eE][-+]?\\d+)?");

    private final CellReader reader;
    private final Dialect dialect;
    private final Deque<Cells> ahead = new ArrayDeque<>();
    private final Columns columns;
    private final Role[] roles;
    private final int[] properties;
    private final boolean headed;
    private final ReadListener listener;
    private boolean markedIds;

    TableRows(TextFile file, ReadOptions options, ReadListener listener) throws IOException {
        this.listener = listener;
        dialect = Dialect.of(file.sample(), options.delimiter());
        List<String> preamble = file.sample().lines().limit(dialect.preamble()).toList();
        if (options.columns().isEmpty() && OTHER_KINDS.matcher(file.sample()).lookingAt()) {
            throw new BadInputException(
                    "its first line declares a matrix or a bipartite graph, in which the two columns count different things; give the two sides distinct ids and remove that line, or give --columns to read it as a plain edge list.");
        }
        reader = CellReader.of(file.blankingLines(preamble.size()), dialect.delimiter(), dialect.spacesAroundQuotes());
        for (Cells row = read(); row != null; row = ahead.size() < SAMPLE ? read() : null) {
            ahead.add(row);
        }
        TableStart start = ahead.isEmpty()
                ? new TableStart(Columns.listed(List.of("src", "dst")), 0, false)
                : TableStart.of(List.copyOf(ahead), lastComment(preamble), dialect.width(), options);
        for (int i = 0; i < start.skipped(); i++) {
            ahead.remove();
        }
        columns = start.columns();
        headed = start.headed();
        roles = new Role[columns.names().size()];
        columns.roles().forEach((role, column) -> roles[column] = role);
        properties = columns.properties();
        listener.assumed((headed || start.skipped() > 0 ? "" : "no header; ")
                + columns.describe()
                + (start.skipped() > 1 ? "; skipped the rows above the header" : ""));
    }

    @Override
    public boolean expectsTimes() {
        return columns.has(Role.TIME);
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        Cells cells = ahead.isEmpty() ? read() : ahead.remove();
        if (cells == null) {
            return null;
        }
        if (cells.size() != roles.length && !fits(cells)) {
            return RawRow.bad(
                    cells.line(),
                    "it has " + cells.size() + (cells.size() == 1 ? " cell" : " cells")
                            + ", and " + (headed ? "the header has " : "the columns are ")
                            + (headed ? roles.length : columns.names())
                            + "; mend the row, or give every column's role with --columns (- skips one).");
        }
        for (int column = 0; column < Math.min(roles.length, cells.size()); column++) {
            // Text may span lines, but an id with rows in it, or any cell with tabs and rows, comes of a stray quote.
            if ((roles[column] != null || dialect.delimiter() == '\t')
                    && cells.get(column).indexOf('\n') >= 0
                    && cells.get(column).indexOf(dialect.delimiter()) >= 0) {
                throw new BadInputException(
                        "line " + cells.line()
                                + " has a quote that takes in the rows after it; put that cell in quotes, and double the quotes within it.");
            }
        }
        if (cells.marked() && !markedIds) {
            markedIds = true;
            listener.assumed("line " + cells.line() + " starts with " + BadInputException.quote(cells.get(0))
                    + ", taken as data; a comment has a space after its mark");
        }
        RawRow row = new RawRow(cells.line());
        for (int column = 0; column < roles.length; column++) {
            Role role = roles[column];
            if (role != null) {
                boolean numeric = role == Role.WEIGHT || role == Role.TIME || role == Role.UNTIL;
                row.set(role, numeric ? withPoint(cells.get(column)) : cells.get(column));
            }
        }
        for (int column : properties) {
            if (!cells.get(column).isEmpty()) {
                row.addProperty(columns.names().get(column), typed(cells.get(column)));
            }
        }
        return row;
    }

    /** Empty cells past the last column do no harm, nor do missing cells that would be skipped. */
    private boolean fits(Cells cells) {
        return cells.size() > roles.length
                ? cells.values().subList(roles.length, cells.size()).stream().allMatch(String::isEmpty)
                : headed
                        && columns.names().subList(cells.size(), roles.length).stream()
                                .allMatch(String::isEmpty);
    }

    private @Nullable Cells read() throws IOException {
        Cells row = reader.next();
        while (row != null && (row.isBlank() || row.isComment(dialect.width()))) {
            row = reader.next();
        }
        return row;
    }

    private List<String> lastComment(List<String> preamble) throws IOException {
        String text = preamble.stream().filter(Cells::isPlainlyComment).reduce("", (earlier, later) -> later);
        try {
            Cells cells = CellReader.of(new StringReader(text.replaceFirst("^[#% ]+", "")), dialect.delimiter(), true)
                    .next();
            return cells == null ? List.of() : cells.values();
        } catch (BadInputException prose) {
            return List.of();
        }
    }

    private String withPoint(String cell) {
        boolean comma = dialect.delimiter() != ','
                && cell.indexOf(',') >= 0
                && DECIMAL_COMMA.matcher(cell).matches();
        return comma ? cell.replace(',', '.') : cell;
    }

    /** Only what reads back the same becomes a number: 007 and a 30-digit account number stay text. */
    private static Object typed(String cell) {
        if (WHOLE.matcher(cell).matches()) {
            return Long.valueOf(cell);
        } else if (DECIMAL.matcher(cell).matches()) {
            return Double.valueOf(cell);
        }
        return cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false") ? Boolean.valueOf(cell) : cell;
    }
}
