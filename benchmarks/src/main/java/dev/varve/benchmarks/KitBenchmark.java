package dev.varve.benchmarks;

import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.library.Algorithms;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Times each algorithm on 32 snapshots, batched and one by one, and a user's shortest paths against the built-in. */
record KitBenchmark(Bench bench, Trial w1, int scale, Path examples) {
    /** How far below W1's scale the graph is. Running W1's snapshots one by one would take hours. */
    private static final int SMALLER_BY = 3;

    void run(Report report) throws IOException {
        Path text = bench.file("kit.csv");
        int smallerScale = Math.max(4, scale - SMALLER_BY);
        bench.varve(
                "generate",
                "rmat",
                "--scale",
                smallerScale,
                "--edges",
                Workload.additions(smallerScale),
                "--weighted",
                "--output",
                text);
        Trial trial = new Trial(bench, Workload.imported(bench, "kit", text, w1.workload.when()));
        Table table = new Table(
                "Algorithm", "Batched, s", "One by one, s", "Ratio", "Compute batched, s", "One by one", "Ratio");
        for (AlgorithmDefinition algorithm : Algorithms.ALL) {
            boolean needsSource =
                    List.of("sssp", "bfs", "rwr", "closeness", "temporal-reach").contains(algorithm.name());
            List<Object> command = List.of(
                    algorithm.name(),
                    needsSource ? List.of("--source", trial.source) : List.of(),
                    "--graph",
                    trial.workload.store(),
                    trial.workload.when());
            Trial.Timed batched = Trial.time(bench, 1, command);
            Trial.Timed single = Trial.time(bench, 1, command, "--batch-size", 1);
            requireAgreement(batched, single);
            table.row(
                    "`" + algorithm.name() + "`",
                    batched.whole(),
                    single.whole(),
                    single.whole() / batched.whole(),
                    batched.compute(),
                    single.compute(),
                    single.compute() / batched.compute());
        }
        report.add(table);
        report.add(programs());
    }

    private Table programs() {
        Trial.Timed builtIn = w1.time(Task.SSSP, 5);
        Trial.Timed program = Trial.time(
                bench,
                5,
                "nearest",
                "--jar",
                examples,
                "--source",
                w1.source,
                "--graph",
                w1.workload.weighted(),
                w1.workload.when());
        requireAgreement(builtIn, program);
        Table table = new Table("Shortest paths on W1", "Built in, s", "As a `VertexProgram`, s", "Ratio");
        table.row("Whole command", builtIn.whole(), program.whole(), program.whole() / builtIn.whole());
        table.row("Compute", builtIn.compute(), program.compute(), program.compute() / builtIn.compute());
        return table;
    }

    /** Compares only the values, since rounding may order near ties differently. */
    private static void requireAgreement(Trial.Timed one, Trial.Timed other) {
        Bench.require(!one.rows().isEmpty() && one.rows().size() == other.rows().size(), "the numbers of rows differ");
        for (int i = 0; i < one.rows().size(); i++) {
            String value = one.rows().get(i).split(",", -1)[2];
            String otherValue = other.rows().get(i).split(",", -1)[2];
            Bench.require(
                    value.equals(otherValue)
                            || Task.PAGERANK.agrees(Double.parseDouble(value), Double.parseDouble(otherValue)),
                    one.rows().get(i) + " differs from " + other.rows().get(i));
        }
    }
}
