package dev.varve.formats.table;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.input.Libraries;
import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.RowSource;
import dev.varve.formats.mapping.TimeParser;
import dev.varve.formats.write.CellText;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an Excel workbook, as a table. */
public final class SheetRows implements RowSource {
    private static final int SAMPLE_ROWS = 200;
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.|\\[[^\\]]*]|[_*].");

    private final ReadableWorkbook book;
    private final Deque<TextRow> ahead = new ArrayDeque<>();
    private final Iterator<Row> rows;
    private final TableRows table;
    private int width;

    private SheetRows(ReadableWorkbook book, ColumnNaming naming, Consumer<Message> notes) throws IOException {
        this.book = book;
        Sheet sheet = choose(naming);
        notes.accept(Message.of("the sheet %s", quote(sheet.getName())));
        rows = sheet.openStream().iterator();
        for (long chars = 0;
                ahead.size() < SAMPLE_ROWS && chars < BoundedLineReader.MAX_ROW_CHARS && rows.hasNext(); ) {
            ahead.add(cells(rows.next()));
            width = Math.max(width, ahead.getLast().size());
            chars += ahead.getLast().toString().length();
        }
        table = new TableRows(
                this::nextRow, new Dialect(',', width, 0, false, false), List.of(), naming, () -> true, notes);
    }

    public static RowSource open(Path file, ColumnNaming naming, Consumer<Message> notes) throws IOException {
        return Libraries.decoding(() -> {
            ReadableWorkbook book = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, false));
            try {
                return new SheetRows(book, naming, notes);
            } catch (IOException | RuntimeException e) {
                book.close();
                throw e;
            }
        });
    }

    @Override
    public @Nullable InputRecord next() throws IOException {
        return table.next();
    }

    @Override
    public boolean expectsTimes() {
        return table.expectsTimes();
    }

    @Override
    public String header() {
        return table.header();
    }

    @Override
    public String unit() {
        return "row";
    }

    @Override
    public void close() throws IOException {
        book.close();
    }

    private Sheet choose(ColumnNaming naming) throws IOException {
        String wanted = naming.options().table().sheet();
        List<Sheet> filled = new ArrayList<>();
        for (Sheet sheet : book.getSheets().toList()) {
            try (Stream<Row> all = sheet.openStream()) {
                if (all.anyMatch(row -> !cells(row).isBlank())) {
                    filled.add(sheet);
                }
            }
        }
        List<Sheet> fitting = filled.stream()
                .filter(sheet -> naming.ofVertices()
                        ? filled.size() == 1 || sheet.getName().matches("(?i)nodes?|vertex|vertices")
                        : wanted == null || sheet.getName().equals(wanted))
                .toList();
        if (fitting.size() == 1) {
            return fitting.get(0);
        } else if (filled.isEmpty()) {
            throw new BadInputException("the workbook is empty; check that it is the right file.");
        }
        String names =
                filled.stream().limit(20).map(sheet -> quote(sheet.getName())).collect(Collectors.joining(", "));
        throw BadInputException.of(
                "the workbook has the sheets %s; %s.",
                names,
                Message.of(
                        naming.ofVertices()
                                ? "rename the one with the vertices to Nodes"
                                : "name the one with the edges with {sheet=NAME}"));
    }

    /** A sheet leaves out the empty cells at a row's end. */
    private @Nullable TextRow nextRow() throws IOException {
        if (ahead.isEmpty() && !Libraries.decoding(rows::hasNext)) {
            return null;
        }
        TextRow row = ahead.isEmpty() ? Libraries.decoding(() -> cells(rows.next())) : ahead.remove();
        return new TextRow(
                row.line(),
                IntStream.range(0, Math.max(width, row.size()))
                        .mapToObj(row::get)
                        .toList(),
                false,
                ',');
    }

    private TextRow cells(Row row) {
        List<String> cells = new ArrayList<>();
        long characters = 0;
        for (Cell cell : row) {
            cells.add(cell == null ? "" : text(cell));
            characters += BoundedLineReader.CELL_OVERHEAD
                    + cells.get(cells.size() - 1).length();
            if (characters > BoundedLineReader.MAX_ROW_CHARS) {
                throw BadInputException.of(
                        "row %d has over %d characters; shorten it.", row.getRowNum(), BoundedLineReader.MAX_ROW_CHARS);
            }
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return new TextRow(row.getRowNum(), cells, false, ',');
    }

    /** A formula gives the value that was last computed for it. */
    private String text(Cell cell) {
        if (cell.getType() == CellType.FORMULA && cell.getValue() == null && cell.getRawValue() == null) {
            throw BadInputException.of(
                    "the formula in %s has no stored value; open the workbook in a spreadsheet program and save it.",
                    cell.getAddress());
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return Objects.toString(cell.getType() == CellType.ERROR ? cell.getRawValue() : cell.getValue(), "")
                    .strip();
        }
        double value = number.doubleValue();
        if (isDate(cell) && value >= 0) {
            LocalDateTime time = TimeParser.serialDate(value + (book.isDate1904() ? 1462 : 0));
            return value < 1
                    ? time.toLocalTime().toString()
                    : value == Math.rint(value) ? time.toLocalDate().toString() : time.toString();
        }
        return Math.abs(value) >= 1e15 && Math.abs(value) < 1e30 ? number.toPlainString() : CellText.of(value);
    }

    /** Excel's built-in formats for dates have these numbers, and its others name a day, a year or an hour. */
    private static boolean isDate(Cell cell) {
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
        return (id >= 14 && id <= 22)
                || (id >= 27 && id <= 36)
                || (id >= 50 && id <= 58)
                || LITERALS.matcher(format).replaceAll("").matches("(?is).*[dyh].*");
    }
}
