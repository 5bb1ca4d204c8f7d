package dev.varve.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.Decimals;
import org.jspecify.annotations.Nullable;

/** CSV as in RFC 4180, with LF. Unless raw, text that a spreadsheet would run as a formula gets an apostrophe before it. */
record CsvEncoder(int columns, boolean raw) implements BlockRowWriter.Encoder {
    private static final String FORMULA_STARTS = "=+-@\t\r\n";

    @Override
    @SuppressWarnings(
            "ReferenceEquality") // Rows of one snapshot share the text of their time, which is encoded only once.
    public void encode(@Nullable Object[] cells, int count, boolean first, TextBlock text) {
        int start = 0;
        int end = 0;
        long guarded = 0;
        for (int row = 0; row < count; row += columns) {
            if (row > 0 && cells[row] == cells[row - columns]) {
                text.repeat(start, end);
                text.guardedCells += guarded;
            } else {
                start = text.size();
                guarded = -text.guardedCells;
                put(cells[row], true, text);
                guarded += text.guardedCells;
                end = text.size();
            }
            for (int column = 1; column < columns; column++) {
                text.put(',');
                put(cells[row + column], false, text);
            }
            text.put('\n');
        }
    }

    private void put(@Nullable Object cell, boolean startsRow, TextBlock text) {
        if (cell instanceof Long number) {
            text.put((long) number);
            return;
        }
        String value = CellText.of(cell);
        if (!raw && cell instanceof String && isFormula(value)) {
            value = "'" + value;
            text.guardedCells++;
        }
        if (!(cell instanceof Double) && needsQuotes(value, startsRow)) {
            value = '"' + value.replace("\"", "\"\"") + '"';
        }
        text.put(value.getBytes(UTF_8));
    }

    /** Some readers skip a row that starts with {@code #}, or that is empty. */
    private boolean needsQuotes(String value, boolean startsRow) {
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c <= ',' && (c == ',' || c == '"' || c == '\n' || c == '\r')) {
                return true;
            }
        }
        return startsRow && (value.isEmpty() ? columns == 1 : value.charAt(0) == '#');
    }

    /** Ignores leading spaces, which a spreadsheet may trim. A plain signed number is harmless. */
    private static boolean isFormula(String text) {
        int first = 0;
        while (first < text.length() && text.charAt(first) == ' ') {
            first++;
        }
        return first < text.length() && FORMULA_STARTS.indexOf(text.charAt(first)) >= 0 && Decimals.parse(text) == null;
    }
}
