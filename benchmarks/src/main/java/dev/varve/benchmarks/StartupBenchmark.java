package dev.varve.benchmarks;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Times commands that have next to nothing to do, beside the JVM's own start. */
record StartupBenchmark(Bench bench) {
    private static final int RUNS = 21;

    void run(Report report) throws IOException {
        Path store = bench.file("tiny");
        bench.varve("import", Files.writeString(bench.file("tiny.txt"), "a b 1\nb c 2\nc a 3\n"), "--graph", store);
        Map<String, Supplier<Bench.Run>> commands = new LinkedHashMap<>();
        // With two dashes the version goes to standard output.
        commands.put("`java --version`", () -> bench.run(List.of(Bench.JAVA), "--version"));
        commands.put("`varve --version`", () -> bench.varve("--version"));
        commands.put("`varve --help`", () -> bench.varve("--help"));
        commands.put("`varve run pagerank --help`", () -> bench.varve("run", "pagerank", "--help"));
        commands.put("`varve stats` on three edges", () -> bench.varve("stats", "--graph", store));
        commands.put("`varve run pagerank` on three edges", () -> bench.varve("run", "pagerank", "--graph", store));
        Bench.settle();
        Map<String, DoubleArrayList> seconds = new LinkedHashMap<>();
        for (int run = 0; run < RUNS; run++) {
            commands.forEach((name, command) -> {
                Bench.Run done = command.get();
                Bench.require(!done.lines().isEmpty(), name + " wrote nothing");
                seconds.computeIfAbsent(name, same -> new DoubleArrayList()).add(done.seconds());
            });
        }
        double java = Bench.median(seconds.values().iterator().next().doubleStream());
        Table table = new Table("Starting", "Milliseconds", "In times of `java --version`");
        seconds.forEach((name, times) ->
                table.row(name, 1000 * Bench.median(times.doubleStream()), Bench.median(times.doubleStream()) / java));
        report.add(table);
    }
}
