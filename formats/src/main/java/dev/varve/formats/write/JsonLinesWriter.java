package dev.varve.formats.write;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One JSON object a line, with the columns as its keys. */
final class JsonLinesWriter implements RowWriter {
    private final List<String> columns;
    private final JsonGenerator json;

    private final boolean items;

    /** @param items whether commas go between the objects, as in an array */
    JsonLinesWriter(List<String> columns, Writer out, boolean items) {
        this.items = items;
        this.columns = columns;
        try {
            json = new JsonFactory().setRootValueSeparator(items ? ",\n" : "").createGenerator(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void write(@Nullable Object... cells) {
        try {
            json.writeStartObject();
            for (int i = 0; i < cells.length; i++) {
                json.writeFieldName(columns.get(i));
                if (cells[i] instanceof String text) {
                    json.writeString(text);
                } else {
                    json.writeRawValue(cells[i] == null ? "null" : CellText.of(cells[i]));
                }
            }
            json.writeEndObject();
            json.writeRaw(items ? "" : "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void flush() {
        try {
            json.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
