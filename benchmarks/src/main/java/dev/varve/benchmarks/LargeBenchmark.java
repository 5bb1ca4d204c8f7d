package dev.varve.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Imports, compacts and ranks a graph with ten times W1's activities and eight times its ids. The same steps run on W1
 * as a baseline, but only the ratios are reported, because other benchmarks report W1's own times.
 */
record LargeBenchmark(Bench bench, Workload w1, int scale) {
    private static final int FACTOR = 10;

    void run(Report report) throws IOException {
        Path text = bench.file("large.csv");
        bench.varve(
                "generate",
                "rmat",
                "--scale",
                scale + 3,
                "--edges",
                FACTOR * Workload.additions(scale),
                "--output",
                text);
        Map<String, Bench.Run> small = steps(w1.text(), bench.file("small"));
        Table table = new Table(
                "Ten times W1",
                "Seconds",
                "Time for each edge, relative to W1",
                "Peak memory, GB",
                "Memory for each edge, relative to W1");
        steps(text, bench.file("large")).forEach((step, large) -> {
            Bench.Run base = requireNonNull(small.get(step));
            table.row(
                    step,
                    large.seconds(),
                    large.seconds() / base.seconds() / FACTOR,
                    large.peakGigabytes(),
                    large.peakGigabytes() / base.peakGigabytes() / FACTOR);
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
