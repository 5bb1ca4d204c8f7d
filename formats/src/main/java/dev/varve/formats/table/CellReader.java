package dev.varve.formats.table;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.List;
import java.util.function.Predicate;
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

    /** False as long as no cell has held a line break. */
    default boolean mayHaveSpannedLines() {
        return true;
    }

    /** Like {@link #next}, but skips blank rows and comments. */
    default @Nullable TextRow nextData(Predicate<TextRow> isComment) throws IOException {
        TextRow row = next();
        while (row != null && (row.isBlank() || isComment.test(row))) {
            row = next();
        }
        return row;
    }
}
