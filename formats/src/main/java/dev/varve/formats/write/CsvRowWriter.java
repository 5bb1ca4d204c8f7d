package dev.varve.formats.write;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.varve.schemas.Decimals;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** CSV with a header. Unless raw, text that a spreadsheet would run as a formula gets an apostrophe before it. */
final class CsvRowWriter implements RowWriter {
    private static final String FORMULA_STARTS = "=+-@\t\r\n";

    private final CsvWriter csv;
    private final boolean raw;
    private long guarded;

    CsvRowWriter(List<String> columns, Writer out, boolean raw) {
        this.raw = raw;
        csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
        write(columns.toArray());
    }

    @Override
    public void write(@Nullable Object... cells) {
        String[] fields = new String[cells.length];
        for (int i = 0; i < cells.length; i++) {
            fields[i] = CellText.of(cells[i]);
            if (!raw && cells[i] instanceof String text && isFormula(text)) {
                fields[i] = "'" + text;
                guarded++;
            }
        }
        csv.writeRecord(fields);
    }

    @Override
    public void flush() {
        try {
            csv.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public long guardedCells() {
        return guarded;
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
