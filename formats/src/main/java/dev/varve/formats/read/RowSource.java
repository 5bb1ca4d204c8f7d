package dev.varve.formats.read;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The rows of one file. */
interface RowSource {
    /** Null at the end. */
    @Nullable
    RawRow next() throws IOException;

    /** Whether every row should have a time, given that its first rows have none. */
    boolean expectsTimes();
}
