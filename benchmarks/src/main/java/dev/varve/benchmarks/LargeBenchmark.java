package dev.varve.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Ten times W1's activities among eight times its ids, imported, compacted and ranked, beside the same for W1. */
record LargeBenchmark(Bench bench, Workload w1, int scale) {
    private static final int TIMES = 10;

    void run(Report report) throws IOException {
        Path text = bench.file("large.csv");
        bench.varve(
                "generate",
                "rmat",
                "--scale",
                scale + 3,
                "--edges",
                TIMES * Workload.additions(scale),
                "--output",
                text);
        Map<String, Bench.Run> small = steps(w1.text(), bench.file("small"));
        Table table = new Table(
                "Ten times W1",
                "W1, s",
                "Ten times, s",
                "Ratio for each edge",
                "W1, GB",
                "Ten times, GB",
                "Ratio for each edge");
        steps(text, bench.file("large")).forEach((step, large) -> {
            Bench.Run base = requireNonNull(small.get(step));
            table.row(
                    step,
                    base.seconds(),
                    large.seconds(),
                    large.seconds() / base.seconds() / TIMES,
                    base.peakGigabytes(),
                    large.peakGigabytes(),
                    large.peakGigabytes() / base.peakGigabytes() / TIMES);
        });
        Files.delete(text);
        report.add(table);
    }

    private Map<String, Bench.Run> steps(Path text, Path store) {
        Map<String, Bench.Run> steps = new LinkedHashMap<>();
        steps.put("`import`", bench.varve("import", text, "--graph", store));
        steps.put("`compact`", bench.varve("compact", "--graph", store, "--retain", "0s"));
        Bench.Run ranks =
                bench.varve("run", "pagerank", "--iterations", Task.ROUNDS, "--top", 10, "--graph", store, w1.when());
        Bench.require(ranks.lines().size() == 1 + 10 * Workload.SNAPSHOTS, "some snapshots have no ranks");
        steps.put("PageRank", ranks);
        return steps;
    }
}
