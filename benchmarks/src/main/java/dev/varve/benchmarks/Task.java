package dev.varve.benchmarks;

import java.util.Locale;
import java.util.Map;

/** The algorithms that Varve and its peers are timed on. */
enum Task {
    PAGERANK("PageRank"),
    WCC("WCC"),
    BFS("BFS"),
    SSSP("SSSP");

    static final int ROUNDS = 20;

    final String title;

    Task(String title) {
        this.title = title;
    }

    /** Its name in Varve, and for the peers' drivers. */
    String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    Map<String, String> parameters(String source) {
        return switch (this) {
            case PAGERANK -> Map.of("iterations", Integer.toString(ROUNDS));
            case WCC -> Map.of();
            case BFS, SSSP -> Map.of("source", source);
        };
    }

    boolean agrees(double value, double right) {
        return this == PAGERANK ? Math.abs(value / right - 1) < 1e-4 : Double.compare(value, right) == 0;
    }
}
