package dev.varve.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Twenty rounds of PageRank over the workload's snapshots: both kernels, both engines, and Gelly's own. */
record PageRankBenchmark(Bench bench, Workload workload) {
    static final int ROUNDS = 20;
    static final int TOP = 10;

    private static final int REPEATS = 3;
    /** Gelly is timed on these snapshots, whose mean size is that of all, and scaled. */
    private static final List<Integer> GELLY_SNAPSHOTS = List.of(5, 26);

    /** Ranks by time and vertex, as {@code as_of,vertex}. */
    private record Result(Map<String, Double> ranks, double seconds, double computeSeconds) {}

    String run() {
        Result vector = varve("--kernel", "vector");
        Result scalar = varve("--kernel", "scalar");
        Result flink = varve("--engine", "flink");
        Result gelly = gelly(vector.ranks().keySet().stream()
                .map(key -> key.substring(0, key.indexOf(',')))
                .distinct()
                .toList());
        Table table =
                new Table("PageRank, 20 rounds, 32 snapshots", "Whole command, s", "Compute, s", "Times Gelly's speed");
        Map<String, Result> rows = new LinkedHashMap<>();
        rows.put("In process, vector kernel", vector);
        rows.put("In process, scalar kernel", scalar);
        rows.put("`--engine flink`", flink);
        rows.forEach((name, result) -> {
            requireAgreement(name, result.ranks(), vector.ranks());
            table.row(name, result.seconds(), result.computeSeconds(), gelly.seconds() / result.seconds());
        });
        requireAgreement("Gelly", gelly.ranks(), vector.ranks());
        table.row(
                "Gelly, snapshot by snapshot (" + GELLY_SNAPSHOTS.size() + " timed, scaled to 32)",
                gelly.seconds(),
                "",
                1);
        return table + "\nThe vector kernel computes "
                + Table.rounded(scalar.computeSeconds() / vector.computeSeconds())
                + " times as fast as the scalar one.\n";
    }

    /** The median run. */
    private Result varve(Object... flags) {
        List<Result> results = new ArrayList<>();
        for (int i = 0; i < REPEATS; i++) {
            Bench.Run run = bench.varve(
                    "run",
                    "pagerank",
                    "--iterations",
                    ROUNDS,
                    "--top",
                    TOP,
                    "--timings",
                    "-",
                    "--output",
                    bench.file("ranks.csv"),
                    workload.flags(),
                    List.of(flags));
            double compute = Double.parseDouble(run.lines().get(0).replaceFirst(".*\"compute_s\":([^,]+),.*", "$1"));
            try (Stream<String> rows = Files.lines(bench.file("ranks.csv"))) {
                results.add(new Result(ranks(rows.skip(1)), run.seconds(), compute));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        results.sort(Comparator.comparingDouble(Result::seconds));
        return results.get(REPEATS / 2);
    }

    /** Gelly gets each snapshot ready made, and a cluster that is already up: only its job is timed. */
    private Result gelly(List<String> times) {
        Map<String, Double> ranks = new HashMap<>();
        double seconds = 0;
        for (int index : GELLY_SNAPSHOTS) {
            String time = times.get(index);
            bench.varve("export", "--graph", workload.store(), "--at", time, "--output", bench.file("edges.csv"));
            bench.varve(
                    "run", "wcc", "--graph", workload.store(), "--at", time, "--output", bench.file("vertices.csv"));
            List<String> lines = bench.java(GellyPageRank.class, bench.file("vertices.csv"), bench.file("edges.csv"))
                    .lines();
            seconds += Double.parseDouble(lines.get(0));
            ranks.putAll(ranks(lines.stream().skip(1).map(line -> time + "," + line)));
        }
        return new Result(ranks, seconds * Workload.SNAPSHOTS / GELLY_SNAPSHOTS.size(), Double.NaN);
    }

    private static Map<String, Double> ranks(Stream<String> rows) {
        Map<String, Double> ranks = new LinkedHashMap<>();
        rows.forEach(row -> ranks.put(
                row.substring(0, row.lastIndexOf(',')), Double.valueOf(row.substring(row.lastIndexOf(',') + 1))));
        return ranks;
    }

    private static void requireAgreement(String name, Map<String, Double> ranks, Map<String, Double> right) {
        if (ranks.size() < TOP
                || !ranks.entrySet().stream()
                        .allMatch(rank ->
                                Math.abs(rank.getValue() / right.getOrDefault(rank.getKey(), 0.0) - 1) < 1e-4)) {
            throw new IllegalStateException(name + " gives other ranks: " + ranks);
        }
    }
}
