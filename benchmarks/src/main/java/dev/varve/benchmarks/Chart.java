package dev.varve.benchmarks;

import java.util.List;
import java.util.Locale;

/** Rows of dots on a logarithmic scale of ratios, as SVG. Each series has a colour and a shape of its own. */
final class Chart {
    private static final int WIDTH = 760;
    private static final int LEFT = 190;
    private static final int ROW = 17;
    private static final int TOP = 62;
    private static final int DECADE = 125;

    /** The scale starts at this ratio. */
    private static final double LOWEST = 0.03;

    private static final List<String> MARKS = List.of(
            "<circle r='5' fill='#0b6e99'/>",
            "<rect x='-4' y='-4' width='8' height='8' fill='#c2620a'/>",
            "<path d='M0 -5L5 4H-5Z' fill='#6e7781'/>");

    private final StringBuilder shapes = new StringBuilder();
    private int y = TOP;

    Chart(String title, List<String> series) {
        text(12, 24, "font-weight='bold'", title);
        for (int i = 0; i < series.size(); i++) {
            mark(i, LEFT + 110 * i, 44);
            text(LEFT + 110 * i + 10, 48, "", series.get(i));
        }
    }

    void group(String name) {
        y += ROW / 2;
        text(12, y + 12, "font-weight='bold'", name);
    }

    /** @param ratios one for each series; NaN draws nothing */
    void row(String name, double... ratios) {
        text(LEFT - 8, y + 12, "text-anchor='end'", name);
        shapes.append(String.format(Locale.ROOT, "<path d='M%d %dH%d' stroke='#eef0f2'/>%n", LEFT, y + 8, WIDTH - 12));
        for (int i = 0; i < ratios.length; i++) {
            if (!Double.isNaN(ratios[i])) {
                mark(i, x(ratios[i]), y + 8);
            }
        }
        y += ROW;
    }

    String toSvg() {
        StringBuilder grid = new StringBuilder();
        for (String ratio : List.of("0.1", "1", "10", "100")) {
            int x = x(Double.parseDouble(ratio));
            grid.append(String.format(
                    Locale.ROOT,
                    "<path d='M%d %dV%d' stroke='%s'/><text x='%d' y='%d' text-anchor='middle'>%s×</text>%n",
                    x,
                    TOP,
                    y + 4,
                    ratio.equals("1") ? "#1f2328" : "#d8dce0",
                    x,
                    y + 20,
                    ratio));
        }
        text(x(1) - 8, y + 38, "text-anchor='end'", "the peer is faster");
        text(x(1) + 8, y + 38, "", "Varve is faster");
        return String.format(
                Locale.ROOT,
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12' fill='#1f2328'>%n<rect width='100%%' height='100%%' fill='white'/>%n%s%s</svg>%n",
                WIDTH,
                y + 50,
                grid,
                shapes);
    }

    private static int x(double ratio) {
        return Math.max(LEFT, Math.min(WIDTH - 12, LEFT + (int) (DECADE * Math.log10(ratio / LOWEST))));
    }

    private void mark(int series, int x, int centre) {
        shapes.append(
                String.format(Locale.ROOT, "<g transform='translate(%d %d)'>%s</g>%n", x, centre, MARKS.get(series)));
    }

    private void text(int x, int baseline, String attributes, String label) {
        shapes.append(String.format(Locale.ROOT, "<text x='%d' y='%d' %s>%s</text>%n", x, baseline, attributes, label));
    }
}
