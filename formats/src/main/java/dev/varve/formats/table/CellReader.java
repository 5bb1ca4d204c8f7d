package dev.varve.formats.table;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Cuts text into rows and cells. */
interface CellReader {
    /** @param delimiter a space stands for any run of spaces and tabs */
    static CellReader of(Reader text, char delimiter, boolean spacesAroundQuotes) {
        return delimiter == ' '
                ? new WhitespaceCellReader(text)
                : new DelimitedCellReader(text, delimiter, spacesAroundQuotes);
    }

    /** Null at the end. */
    @Nullable
    TextRow next() throws IOException;
}
