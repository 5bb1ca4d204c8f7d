package dev.varve.formats.write;

import dev.varve.schemas.Message;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes aligned columns for a terminal. Rows are measured a page at a time, and columns never shrink. */
final class TableWriter implements RowWriter {
    private static final int PAGE_ROWS = 2000;
    /** Control and text-direction characters are escaped, so that users' text cannot control the terminal. */
    private static final Pattern CONTROL = Pattern.compile("[\\p{javaISOControl}\\u202a-\\u202e\\u2066-\\u2069]");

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
            row[i] = Message.escape(CellText.of(cells[i]), CONTROL);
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
                StringJoiner line = new StringJoiner("  ");
                for (int i = 0; i < row.length; i++) {
                    String padding = " ".repeat(widths[i] - width(row[i]));
                    line.add(rightAligned[i] ? padding + row[i] : row[i] + padding);
                }
                out.write(line.toString().stripTrailing() + "\n");
            }
            page.clear();
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The width in terminal cells: East Asian letters and emoji take two, and combining marks none. */
    private static int width(String text) {
        IntStream spacing = text.codePoints().filter(c -> Character.getType(c) != Character.NON_SPACING_MARK);
        IntPredicate wide = c -> (c >= 0x2e80 && c <= 0xd7a3) || (c >= 0xff01 && c <= 0xff60) || c >= 0x1f300;
        return spacing.map(c -> wide.test(c) ? 2 : 1).sum();
    }
}
