package dev.varve.benchmarks;

import java.util.Locale;

/** Groups of horizontal bars on a logarithmic scale from 1, as SVG. */
final class Chart {
    private static final int WIDTH = 760;
    private static final int LEFT = 215;
    private static final int ROW = 18;
    private static final int TOP = 40;
    private static final int DECADE = 130;

    private final StringBuilder shapes = new StringBuilder();
    private int y = TOP;

    Chart(String title) {
        text(12, 24, "font-weight='bold'", title);
    }

    void group(String name) {
        y += ROW / 2;
        text(12, y + 12, "font-weight='bold'", name);
    }

    /** Draws nothing if the value is NaN. */
    void bar(String name, double value, boolean highlighted) {
        if (!Double.isNaN(value)) {
            int length = (int) Math.max(1, DECADE * Math.log10(value));
            text(LEFT - 8, y + 12, "text-anchor='end'", name);
            shapes.append(String.format(
                    Locale.ROOT,
                    "<rect x='%d' y='%d' width='%d' height='14' fill='%s'/>%n",
                    LEFT,
                    y,
                    length,
                    highlighted ? "#0b6e99" : "#b4bcc4"));
            text(LEFT + length + 6, y + 12, "", Table.rounded(value));
            y += ROW;
        }
    }

    String toSvg() {
        StringBuilder grid = new StringBuilder();
        for (int x = LEFT, value = 1; x < WIDTH; x += DECADE, value *= 10) {
            grid.append(String.format(
                    Locale.ROOT,
                    "<path d='M%d %dV%d' stroke='#e3e6e9'/><text x='%d' y='%d' text-anchor='middle'>%,d</text>%n",
                    x,
                    TOP,
                    y + 4,
                    x,
                    y + 20,
                    value));
        }
        return String.format(
                Locale.ROOT,
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12' fill='#1f2328'>%n<rect width='100%%' height='100%%' fill='white'/>%n%s%s</svg>%n",
                WIDTH,
                y + 32,
                grid,
                shapes);
    }

    private void text(int x, int baseline, String attributes, String label) {
        shapes.append(String.format(Locale.ROOT, "<text x='%d' y='%d' %s>%s</text>%n", x, baseline, attributes, label));
    }
}
