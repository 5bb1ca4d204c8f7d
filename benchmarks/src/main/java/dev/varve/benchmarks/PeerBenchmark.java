package dev.varve.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Compares Varve with graph-tool, GAP, JGraphT and Gelly on several workloads.
 *
 * @param gap the folder of GAP's binaries
 * @param mathoverflow SNAP's file
 * @param collegemsg SNAP's file
 */
record PeerBenchmark(
        Bench bench,
        Workload w1,
        int scale,
        String python,
        @Nullable Path gap,
        @Nullable Path mathoverflow,
        @Nullable Path collegemsg) {
    static final String GELLY = "Gelly";

    private static final String GRAPH_TOOL = "graph-tool";
    private static final String GAP = "GAP";
    private static final String JGRAPHT = "JGraphT";

    void run(Report report) throws IOException {
        List<Peer> quick = new ArrayList<>(List.of(new PairedPeer(
                new DrivenPeer(GRAPH_TOOL, bench, args -> graphTool(args, 1)),
                new DrivenPeer(
                        GRAPH_TOOL,
                        bench,
                        args -> graphTool(args, Runtime.getRuntime().availableProcessors())))));
        if (gap != null) {
            quick.add(new GapPeer(bench, gap));
        }
        Peer jgrapht =
                new PairedPeer(new DrivenPeer(JGRAPHT, bench, args -> bench.java(JGraphTDriver.class, args)), null);
        List<Peer> slow = List.of(jgrapht, new DrivenPeer(GELLY, bench, args -> bench.java(GellyDriver.class, args)));
        List<Comparison> all = new ArrayList<>();
        // The quick workloads run first, so that a missing peer is detected early.
        if (collegemsg != null) {
            all.add(new Comparison(
                    bench,
                    Workload.imported(bench, "CollegeMsg", collegemsg, List.of("--every", "1d")),
                    5,
                    quick,
                    List.of(jgrapht)));
        }
        if (mathoverflow != null) {
            all.add(
                    0,
                    new Comparison(
                            bench,
                            Workload.imported(bench, "MathOverflow", mathoverflow, List.of("--every", "1mo")),
                            5,
                            quick,
                            slow));
        }
        // Gelly would take a superstep for each of the grid's thousands of levels.
        all.add(0, new Comparison(bench, Workload.grid(bench, scale), 5, quick, List.of(jgrapht)));
        all.add(0, new Comparison(bench, w1.windowed(), 5, quick, slow));
        all.add(0, new Comparison(bench, w1, 5, quick, slow));
        report.add(compute(all));
        report.add(whole(all));
        report.add(onFlink(all));

        report.addFile("speed.svg", chart(all));
    }

    private static Table compute(List<Comparison> all) {
        Table table = new Table("Compute", "Varve, s", GRAPH_TOOL, GAP, JGRAPHT);
        all.forEach(comparison -> comparison.local.forEach((task, varve) -> table.row(
                name(comparison, task),
                varve.compute(),
                against(comparison.seconds(GRAPH_TOOL, task.word()), varve.compute()),
                against(comparison.seconds(GAP, task.word()), varve.compute()),
                against(comparison.seconds(JGRAPHT, task.word()), varve.compute()))));
        return table;
    }

    private static Table whole(List<Comparison> all) {
        Table table = new Table(
                "Whole command",
                "Varve, s",
                "Loading, s",
                "Peak memory, GB",
                "graph-tool with building",
                "GAP with building");
        all.forEach(comparison -> comparison.local.forEach((task, varve) -> table.row(
                name(comparison, task),
                varve.whole(),
                varve.load(),
                varve.peakGigabytes(),
                against(withBuilding(comparison, GRAPH_TOOL, task), varve.whole()),
                against(withBuilding(comparison, GAP, task), varve.whole()))));
        return table;
    }

    private static Table onFlink(List<Comparison> all) {
        Table table = new Table("Whole command on Flink", "Varve, s", GELLY);
        all.forEach(comparison -> comparison.flink.forEach((task, varve) -> table.row(
                name(comparison, task),
                varve.whole(),
                against(comparison.seconds(GELLY, task.word()), varve.whole()))));
        return table;
    }

    private static String chart(List<Comparison> all) {
        List<String> peers = List.of(GAP, GRAPH_TOOL, JGRAPHT);
        Chart chart = new Chart("How many times as long a peer takes as Varve, with building or loading", peers);
        for (Comparison comparison : all) {
            chart.group(comparison.trial.workload.name());
            comparison.local.forEach((task, varve) -> chart.row(
                    task.title,
                    peers.stream()
                            .mapToDouble(peer -> withBuilding(comparison, peer, task) / varve.whole())
                            .toArray()));
        }
        return chart.toSvg();
    }

    private Bench.Run graphTool(List<Object> args, int threads) {
        try (InputStream driver = requireNonNull(PeerBenchmark.class.getResourceAsStream("graph_tool_driver.py"))) {
            Path script = Files.write(Files.createTempFile(bench.file(""), "driver", ".py"), driver.readAllBytes());
            return bench.run(List.of(python, "-W", "ignore", script.toString()), args, threads);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static double withBuilding(Comparison comparison, String peer, Task task) {
        return comparison.seconds(peer, Peer.BUILD) + comparison.seconds(peer, task.word());
    }

    private static String name(Comparison comparison, Task task) {
        return comparison.trial.workload.name() + ": " + task.title;
    }

    private static String against(double peer, double varve) {
        return Double.isNaN(peer) ? "not run" : Table.rounded(peer) + " s, " + Table.rounded(peer / varve) + "×";
    }
}
