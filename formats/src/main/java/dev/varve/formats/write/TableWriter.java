package dev.varve.formats.write;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Writes aligned columns for a terminal. Rows are buffered a page at a time to measure them, and columns never shrink.
 * Control characters are escaped, so that users' text cannot control the terminal.
 */
final class TableWriter implements RowWriter {
    private static final int PAGE_ROWS = 2000;

    private final Writer out;
    private final int[] widths;
    private final boolean[] rightAligned;
    private final List<String[]> page = new ArrayList<>();

    TableWriter(List<String> columns, Writer out) {
        this.out = out;
        widths = new int[columns.size()];
        rightAligned = new boolean[columns.size()];
        write(columns.toArray());
    }

    @Override
    public void write(@Nullable Object... cells) {
        String[] row = new String[cells.length];
        for (int i = 0; i < cells.length; i++) {
            row[i] = printable(CellText.of(cells[i]));
            widths[i] = Math.max(widths[i], width(row[i]));
            rightAligned[i] |= cells[i] instanceof Long;
        }
        page.add(row);
        if (page.size() == PAGE_ROWS) {
            flush();
        }
    }

    @Override
    public void flush() {
        try {
            for (String[] row : page) {
                StringBuilder line = new StringBuilder();
                for (int i = 0; i < row.length; i++) {
                    String padding = " ".repeat(widths[i] - width(row[i]));
                    line.append(rightAligned[i] ? padding + row[i] : row[i] + padding)
                            .append("  ");
                }
                out.write(line.toString().stripTrailing() + "\n");
            }
            page.clear();
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String printable(String text) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().forEach(c -> {
            boolean bidiControl = (c >= 0x202a && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
            if (Character.isISOControl(c) || bidiControl) {
                shown.append(String.format(Locale.ROOT, "\\u%04x", c));
            } else {
                shown.appendCodePoint(c);
            }
        });
        return shown.toString();
    }

    /** The width in terminal cells: East Asian letters and emoji take two, and combining marks none. */
    private static int width(String text) {
        return text.codePoints()
                .map(c -> Character.getType(c) == Character.NON_SPACING_MARK
                        ? 0
                        : (c >= 0x2e80 && c <= 0xd7a3) || (c >= 0xff01 && c <= 0xff60) || c >= 0x1f300 ? 2 : 1)
                .sum();
    }
}
