package dev.varve.benchmarks;

import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

/**
 * A history and the snapshots to analyse.
 *
 * @param weighted the store for shortest paths: the same edges as {@code store}, with weights added for W1
 * @param when the flags that choose the snapshots
 */
record Workload(String name, Path text, Path store, Path weighted, List<Object> when) {
    static final int SNAPSHOTS = 32;
    static final String MIDYEAR = "2024-07-02";

    private static final String WINDOW = "14d";
    static final List<Object> SECOND_HALF = List.of("--snapshots", SNAPSHOTS, "--from", MIDYEAR);

    /** R-MAT with removals over a year, and 32 snapshots over the second half. Scale 20 gives W1. */
    static Workload rmat(Bench bench, int scale) {
        Workload workload =
                new Workload("W1", bench.file("w1.csv"), bench.file("w1"), bench.file("w1-weighted"), SECOND_HALF);
        List<Object> generate =
                List.of("generate", "rmat", "--scale", scale, "--edges", additions(scale), "--output", workload.text);
        bench.varve(generate, "--weighted");
        bench.varve("import", workload.text, "--graph", workload.weighted);
        bench.varve(generate);
        bench.varve("import", workload.text, "--graph", workload.store);
        return workload;
    }

    static long additions(int scale) {
        return (16_000_000L << scale) >> 20;
    }

    static Workload grid(Bench bench, int scale) {
        Path text = bench.file("grid.csv");
        if (!Files.exists(text)) {
            bench.varve("generate", "grid", "--side", (1000L << (scale / 2)) >> 10, "--output", text);
        }
        return imported(bench, "Grid", text, SECOND_HALF);
    }

    static Workload imported(Bench bench, String name, Path text, List<Object> when) {
        bench.varve("import", text, "--graph", bench.file(name));
        return new Workload(name, text, bench.file(name), bench.file(name), when);
    }

    /** This workload with a window so narrow that an edge is in only two or three snapshots. */
    Workload windowed() {
        return new Workload(name + ", window", text, store, weighted, List.of(when, "--window", WINDOW));
    }

    Workload withSnapshots(int count) {
        return new Workload(
                name + ", " + count + " snapshots",
                text,
                store,
                weighted,
                List.of("--snapshots", count, "--from", MIDYEAR));
    }

    /** The snapshots that {@link #when} chooses. */
    Snapshots snapshots(Bench bench) {
        TimeScale scale = Store.at(store).latest().timeScale();
        Snapshots chosen = Snapshots.at(bench.varve("stats", "--graph", store, when).lines().stream()
                .skip(1)
                .mapToLong(row -> scale.parse(row.substring(0, row.indexOf(','))))
                .toArray());
        return when.contains("--window") ? chosen.withWindow(Span.parse(WINDOW, scale)) : chosen;
    }

    /** A copy of the text with its rows sorted. Times have ten digits and come first, so text order is time order. */
    Path inOrderOfTime(Bench bench) throws IOException {
        List<String> lines = Files.readAllLines(text);
        lines.subList(1, lines.size()).sort(Comparator.naturalOrder());
        return Files.write(bench.file("ordered.csv"), lines);
    }
}
