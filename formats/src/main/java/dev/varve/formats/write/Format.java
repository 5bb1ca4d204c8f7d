package dev.varve.formats.write;

import java.io.Writer;
import java.util.List;
import java.util.Locale;

/** The forms that results take. */
public enum Format {
    TABLE,
    CSV,
    JSONL;

    /** @param raw whether CSV leaves as it is the text that a spreadsheet would run as a formula */
    public RowWriter writer(List<String> columns, Writer out, boolean raw) {
        return switch (this) {
            case TABLE -> new TableWriter(columns, out);
            case CSV -> new CsvRowWriter(columns, out, raw);
            case JSONL -> new JsonLinesWriter(columns, out, false);
        };
    }

    /** Writes what stands between the brackets of a JSON array of objects. */
    public static RowWriter jsonItems(List<String> columns, Writer out) {
        return new JsonLinesWriter(columns, out, true);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
