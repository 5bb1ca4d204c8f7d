package dev.varve.formats.table;

import dev.varve.formats.input.BoundedLineReader;
import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads cells separated by runs of spaces and tabs. Double quotes keep a cell with spaces together. */
final class WhitespaceCellReader implements CellReader {
    private final BoundedLineReader lines;

    WhitespaceCellReader(Reader text) {
        lines = new BoundedLineReader(text);
    }

    @Override
    public @Nullable TextRow next() throws IOException {
        String line = lines.next();
        if (line == null) {
            return null;
        }
        List<String> values = new ArrayList<>(4);
        boolean marked = false;
        for (int at = 0; at < line.length(); ) {
            if (isSpace(line, at)) {
                at++;
                continue;
            }
            marked |= values.isEmpty() && TextRow.isMarker(line.charAt(at));
            int close = line.charAt(at) == '"' ? line.indexOf('"', at + 1) : -1;
            boolean quoted = close > 0 && isSpace(line, close + 1);
            int end = quoted ? close + 1 : at + 1;
            while (!isSpace(line, end)) {
                end++;
            }
            values.add(quoted ? line.substring(at + 1, close) : line.substring(at, end));
            at = end;
            if (values.size() > BoundedLineReader.MAX_ROW_CHARS / BoundedLineReader.CELL_OVERHEAD) {
                throw new BadInputException(
                        "line " + lines.number() + " has far too many cells; give one activity a line.");
            }
        }
        return new TextRow(lines.number(), values, marked, ' ');
    }

    @Override
    public boolean mayHaveSpannedLines() {
        return false;
    }

    private static boolean isSpace(String line, int at) {
        return at == line.length() || line.charAt(at) == ' ' || line.charAt(at) == '\t';
    }
}
