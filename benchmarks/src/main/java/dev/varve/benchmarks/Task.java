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

    /** The task's name in Varve and in the peers' drivers. */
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

    boolean agrees(double value, double expected) {
        return this == PAGERANK ? Math.abs(value / expected - 1) < 1e-4 : Double.compare(value, expected) == 0;
    }
}
