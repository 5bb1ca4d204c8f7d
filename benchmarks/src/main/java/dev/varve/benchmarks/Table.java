package dev.varve.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** A Markdown table of results. */
final class Table {
    private final StringBuilder text = new StringBuilder();

    Table(String... headers) {
        row((Object[]) headers);
        text.append("|---".repeat(headers.length)).append("|\n");
    }

    /** Doubles get three significant digits. */
    void row(Object... cells) {
        for (Object cell : cells) {
            text.append("| ")
                    .append(cell instanceof Double number ? rounded(number) : cell)
                    .append(' ');
        }
        text.append("|\n");
    }

    static String rounded(double number) {
        BigDecimal rounded = new BigDecimal(number).round(new MathContext(3));
        return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
