package dev.varve.formats.read;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cells between a delimiter, quoted as RFC 4180 has it. */
final class DelimitedCells implements CellReader {
    private final Collector collector = new Collector();
    private final Iterator<Cells> rows;

    DelimitedCells(Reader text, char delimiter, boolean spacesAroundQuotes) {
        rows = CsvReader.builder()
                .fieldSeparator(delimiter)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(spacesAroundQuotes)
                .maxBufferSize(Lines.LONGEST)
                .build(collector, text)
                .iterator();
    }

    @Override
    public @Nullable Cells next() throws IOException {
        try {
            return rows.hasNext() ? rows.next() : null;
        } catch (UncheckedIOException e) {
            throw new IOException(requireNonNull(e.getCause()).getMessage(), e);
        } catch (CsvParseException e) {
            throw new BadInputException(
                    "line " + collector.line + " has a stray or unclosed quote, or is far too long;"
                            + " put such a cell in quotes, and double the quotes within it.",
                    e);
        }
    }

    private static final class Collector extends AbstractBaseCsvCallbackHandler<Cells> {
        private List<String> values = List.of();
        private long line;
        private long characters;
        private boolean marked;

        @Override
        protected void handleBegin(long startingLine) {
            values = new ArrayList<>(6);
            line = startingLine;
            characters = 0;
            marked = false;
        }

        @Override
        protected void handleField(int index, char[] buffer, int from, int length, boolean quoted) {
            characters += length + 16L;
            if (characters > Lines.LONGEST) {
                throw new CsvParseException("the row is too long");
            }
            String value = new String(buffer, from, length);
            value = quoted ? value : value.strip();
            marked |= index == 0 && !quoted && !value.isEmpty() && Cells.isMarker(value.charAt(0));
            values.add(value);
        }

        @Override
        protected Cells buildRecord() {
            return new Cells(line, values, marked);
        }
    }
}
