package dev.varve.formats.table;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.varve.formats.input.BoundedLineReader;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads cells separated by a delimiter and quoted as in RFC 4180. */
final class DelimitedCellReader implements CellReader {
    /** Appended as a last line, which no valid text holds. A cell that ends with it has an unclosed quote. */
    private static final String END_MARK = "\udc81";

    private final char delimiter;
    private final Collector collector = new Collector();
    private final Iterator<TextRow> rows;

    DelimitedCellReader(Reader text, char delimiter, boolean spacesAroundQuotes) {
        this.delimiter = delimiter;
        rows = CsvReader.builder()
                .fieldSeparator(delimiter)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(spacesAroundQuotes)
                .maxBufferSize(BoundedLineReader.MAX_ROW_CHARS)
                .build(collector, withEndMark(text))
                .iterator();
    }

    @Override
    public @Nullable TextRow next() throws IOException {
        try {
            TextRow row = rows.hasNext() ? rows.next() : null;
            return row == null || row.get(0).equals(END_MARK) ? null : row;
        } catch (UncheckedIOException e) {
            throw new IOException(requireNonNull(e.getCause()).getMessage(), e);
        } catch (CsvParseException e) {
            if (e.getCause() instanceof BadInputException known) {
                throw known;
            }
            Message advice = Message.of(
                    "put such a cell in quotes and double the quotes within it, or give {backslash-escapes} if backslashes escape them.");
            throw BadInputException.of(
                    e, "line %d has a stray or unclosed quote, or is far too long; %s", collector.line, advice);
        }
    }

    @Override
    public boolean mayHaveSpannedLines() {
        return collector.anyQuoted;
    }

    private static Reader withEndMark(Reader text) {
        Reader mark = new StringReader("\n" + END_MARK);
        return new FilterReader(text) {
            @Override
            public int read(char[] into, int from, int maxCount) throws IOException {
                int count = super.read(into, from, maxCount);
                return count >= 0 ? count : mark.read(into, from, maxCount);
            }
        };
    }

    private final class Collector extends AbstractBaseCsvCallbackHandler<TextRow> {
        private List<String> values = List.of();
        private long line;
        private long characters;
        private boolean marked;
        private boolean anyQuoted;

        @Override
        protected void handleBegin(long startingLine) {
            values = new ArrayList<>(6);
            line = startingLine;
            characters = 0;
            marked = false;
        }

        @Override
        protected void handleField(int index, char[] buffer, int from, int length, boolean quoted) {
            characters += (long) length + BoundedLineReader.CELL_OVERHEAD;
            if (characters > BoundedLineReader.MAX_ROW_CHARS) {
                throw new CsvParseException("the row is too long");
            }
            String value = length == 0 ? "" : new String(buffer, from, length);
            if (quoted && value.endsWith("\n" + END_MARK)) {
                throw new CsvParseException("the quote is not closed");
            }
            if (quoted) {
                anyQuoted = true;
            } else if (length > 0 && !(isVisible(buffer[from]) && isVisible(buffer[from + length - 1]))) {
                value = value.strip();
            }
            marked |= index == 0 && !quoted && !value.isEmpty() && TextRow.isMarker(value.charAt(0));
            values.add(value);
        }

        private static boolean isVisible(char c) {
            return c > ' ' && c <= '~';
        }

        @Override
        protected TextRow buildRecord() {
            return new TextRow(line, values, marked, delimiter);
        }
    }
}
