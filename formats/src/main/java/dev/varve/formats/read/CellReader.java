package dev.varve.formats.read;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Cuts text into rows and cells. */
interface CellReader {
    /** @param delimiter a space stands for any run of spaces and tabs */
    static CellReader of(Reader text, char delimiter, boolean spacesAroundQuotes) {
        return delimiter == ' ' ? new SpacedCells(text) : new DelimitedCells(text, delimiter, spacesAroundQuotes);
    }

    /** Null at the end. */
    @Nullable
    Cells next() throws IOException;
}
