package dev.varve.formats.table;

import java.io.IOException;
import java.io.Reader;

/** Rewrites the escapes that Spark, MySQL and many loggers put in quoted cells, so that the text follows RFC 4180. */
final class BackslashEscapes extends Reader {
    private final Reader in;
    private final char delimiter;
    private final char[] buffer = new char[1 << 13];
    private int at;
    private int end;
    private int pending = -1;
    private boolean quoted;
    /** Whether a quote here would open a cell, or be the second of a doubled one. */
    private boolean mayOpen = true;

    BackslashEscapes(Reader in, char delimiter) {
        this.in = in;
        this.delimiter = delimiter;
    }

    @Override
    public int read(char[] into, int from, int maxCount) throws IOException {
        for (int count = 0; count < maxCount; count++) {
            int c = next();
            if (c < 0) {
                return count == 0 ? -1 : count;
            }
            into[from + count] = (char) c;
        }
        return maxCount;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private int next() throws IOException {
        int c = pending >= 0 ? pending : take();
        if (pending >= 0) {
            pending = -1;
        } else if (quoted && c == '\\') {
            int escaped = take();
            pending = escaped == '\\' ? -1 : escaped;
            return escaped == '"' ? '"' : c;
        } else if (c == '"') {
            boolean wasQuoted = quoted;
            quoted = !quoted && mayOpen;
            mayOpen = wasQuoted;
        } else if (!quoted) {
            mayOpen = c == delimiter || c == '\n' || c == '\r' || (mayOpen && c == ' ');
        }
        return c;
    }

    private int take() throws IOException {
        if (at == end) {
            at = 0;
            end = Math.max(0, in.read(buffer));
        }
        return at < end ? buffer[at++] : -1;
    }
}
