package dev.varve.formats.table;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts text into rows and cells. */
interface CellReader {
    /** @param delimiter a space stands for any run of spaces and tabs */
    static CellReader of(Reader text, char delimiter, boolean spacesAroundQuotes) {
        return delimiter == ' '
                ? new WhitespaceCellReader(text)
                : new DelimitedCellReader(text, delimiter, spacesAroundQuotes);
    }

    /** Splits one line into its cells. */
    static List<String> split(String line, char delimiter) throws IOException {
        TextRow row = of(new StringReader(line), delimiter, true).next();
        return row == null ? List.of() : row.values();
    }

    /** Returns null at the end. */
    @Nullable
    TextRow next() throws IOException;
}
