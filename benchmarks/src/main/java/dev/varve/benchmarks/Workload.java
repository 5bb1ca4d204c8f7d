package dev.varve.benchmarks;

import java.nio.file.Path;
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

    /** The flags that choose the graph and its snapshots. */
    List<Object> flags() {
        return List.of("--graph", store, "--snapshots", SNAPSHOTS, "--from", "2024-07-02");
    }
}
