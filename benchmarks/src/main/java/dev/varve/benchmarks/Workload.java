package dev.varve.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

/** W1, or a smaller one of its kind: R-MAT with removals over a year, and 32 snapshots over the second half. */
record Workload(Path text, Path store) {
    static final int SNAPSHOTS = 32;

    /** Scale 20 gives W1. */
    static Workload generate(Bench bench, int scale) {
        Workload workload = new Workload(bench.file("w1.csv"), bench.file("w1"));
        bench.varve(
                "generate",
                "rmat",
                "--scale",
                scale,
                "--edges",
                (16_000_000L << scale) >> 20,
                "--output",
                workload.text());
        bench.varve("import", workload.text(), "--graph", workload.store());
        return workload;
    }

    /** A copy of the text with its rows sorted. Times have ten digits and come first, so text order is time order. */
    Path inOrderOfTime(Bench bench) throws IOException {
        List<String> lines = Files.readAllLines(text);
        lines.subList(1, lines.size()).sort(Comparator.naturalOrder());
        return Files.write(bench.file("ordered.csv"), lines);
    }

    /** The flags that choose the graph and its snapshots. */
    List<Object> flags() {
        return List.of("--graph", store, "--snapshots", SNAPSHOTS, "--from", "2024-07-02");
    }
}
