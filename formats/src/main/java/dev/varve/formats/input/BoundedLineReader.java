package dev.varve.formats.input;

import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Reads lines that end in LF, CRLF or CR, and refuses an overlong line before it fills the heap. */
public final class BoundedLineReader {
    /** What each cell adds to a row's length besides its text. This limits the number of cells. */
    public static final int CELL_OVERHEAD = 128;

    public static final int MAX_ROW_CHARS = 4 << 20;
    /** How deeply the values of any format may be nested. */
    public static final int MAX_DEPTH = 32;

    private final Reader reader;
    private char[] buffer = new char[1 << 16];
    private int at;
    private int end;
    private boolean afterReturn;
    private long number;

    public BoundedLineReader(Reader reader) {
        this.reader = reader;
    }

    /** The number of the line last read. */
    public long number() {
        return number;
    }

    public @Nullable String next() throws IOException {
        if (afterReturn && (at < end || fill()) && buffer[at] == '\n') {
            at++;
        }
        for (int length = 0; ; length++) {
            if (at + length == end && !fill()) {
                afterReturn = false;
                return length == 0 ? null : take(length, 0);
            }
            char c = buffer[at + length];
            if (c == '\n' || c == '\r') {
                afterReturn = c == '\r';
                return take(length, 1);
            }
        }
    }

    private String take(int length, int ending) {
        String line = new String(buffer, at, length);
        at += length + ending;
        number++;
        return line;
    }

    private boolean fill() throws IOException {
        if (end - at >= MAX_ROW_CHARS) {
            throw new BadInputException(
                    "line " + (number + 1) + " has over " + MAX_ROW_CHARS + " characters; give one activity a line.");
        }
        char[] target = end - at == buffer.length ? new char[2 * buffer.length] : buffer;
        System.arraycopy(buffer, at, target, 0, end - at);
        buffer = target;
        end -= at;
        at = 0;
        int count = reader.read(buffer, end, buffer.length - end);
        end += Math.max(0, count);
        return count > 0;
    }
}
