package dev.varve.formats.read;

import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cells between runs of spaces and tabs. Double quotes keep a cell with spaces together. */
final class SpacedCells implements CellReader {
    private final Lines lines;

    SpacedCells(Reader text) {
        lines = new Lines(text);
    }

    @Override
    public @Nullable Cells next() throws IOException {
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
            marked |= values.isEmpty() && Cells.isMarker(line.charAt(at));
            int close = line.charAt(at) == '"' ? line.indexOf('"', at + 1) : -1;
            boolean quoted = close > 0 && isSpace(line, close + 1);
            int end = quoted ? close + 1 : at + 1;
            while (!isSpace(line, end)) {
                end++;
            }
            values.add(quoted ? line.substring(at + 1, close) : line.substring(at, end));
            at = end;
            if (values.size() > Lines.LONGEST / Cells.CHARACTERS_FOR_EACH) {
                throw new BadInputException(
                        "line " + lines.number() + " has far too many cells; give one activity a line.");
            }
        }
        return new Cells(lines.number(), values, marked, ' ');
    }

    private static boolean isSpace(String line, int at) {
        return at == line.length() || line.charAt(at) == ' ' || line.charAt(at) == '\t';
    }
}
