package dev.varve.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.varve.state.internal.store.Store;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares Varve with graph-tool, GAP, JGraphT and Gelly on several workloads.
 *
 * @param gap the folder of GAP's binaries
 * @param mathoverflow SNAP's file
 */
record PeerBenchmark(
        Bench bench,
        Workload w1,
        int scale,
        String python,
        @Nullable Path gap,
        @Nullable Path mathoverflow) {
    static final String GELLY = "Gelly";

    private static final String GRAPH_TOOL = "graph-tool";
    private static final String GAP = "GAP";
    private static final String JGRAPHT = "JGraphT";

    void run(Report report) throws IOException {
        List<Peer> quick = new ArrayList<>(List.of(new DrivenPeer(GRAPH_TOOL, bench, this::graphTool)));
        if (gap != null) {
            quick.add(new GapPeer(bench, gap));
        }
        Peer jgrapht = new DrivenPeer(JGRAPHT, bench, args -> bench.java(JGraphTDriver.class, args));
        List<Peer> slow = List.of(jgrapht, new DrivenPeer(GELLY, bench, args -> bench.java(GellyDriver.class, args)));
        List<Comparison> all = new ArrayList<>();
        // The quick workloads run first, so that a missing peer is detected early.
        // Gelly would take a superstep for each of the grid's thousands of levels.
        all.add(new Comparison(bench, Workload.grid(bench, scale), 3, quick, List.of(jgrapht)));
        if (mathoverflow != null) {
            all.add(
                    0,
                    new Comparison(
                            bench,
                            Workload.imported(bench, "MathOverflow", mathoverflow, List.of("--every", "1mo")),
                            3,
                            quick,
                            slow));
        }
        all.add(0, new Comparison(bench, w1.windowed(), 3, quick, slow));
        all.add(0, new Comparison(bench, w1, 5, quick, slow));
        report.add(compute(all));
        report.add(whole(all));
        report.add(onFlink(all));
        report.add(imports());
        report.addFile("speed.svg", chart(all.get(0)));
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

    private Table imports() {
        Bench.Run varve = bench.varve("import", w1.text(), "--graph", bench.file("again"));
        List<String> peer = graphTool(List.of(w1.text())).lines();
        Bench.require(
                Long.parseLong(peer.get(1))
                        == Store.at(bench.file("again")).latest().activities(),
                "graph-tool read a different number of rows");
        Table table = new Table("Import", "Varve, s", "Peak memory, GB", "graph-tool's CSV loader");
        table.row(
                "W1",
                varve.seconds(),
                varve.peakGigabytes(),
                against(Double.parseDouble(peer.get(0)), varve.seconds()));
        return table;
    }

    private static String chart(Comparison w1) {
        Chart chart = new Chart("Seconds for 32 snapshots of W1, with loading or building; less is better");
        for (Task task : Task.values()) {
            chart.group(task.title);
            chart.bar("Varve", w1.local(task).whole(), true);
            Trial.Timed flink = w1.flink.get(task);
            chart.bar("Varve on Flink", flink == null ? Double.NaN : flink.whole(), true);
            Stream.of(GAP, GRAPH_TOOL, JGRAPHT).forEach(peer -> chart.bar(peer, withBuilding(w1, peer, task), false));
            chart.bar(GELLY, w1.seconds(GELLY, task.word()), false);
        }
        return chart.toSvg();
    }

    private Bench.Run graphTool(List<Object> args) {
        try (InputStream driver = requireNonNull(PeerBenchmark.class.getResourceAsStream("graph_tool_driver.py"))) {
            Path script = Files.write(bench.file("driver.py"), driver.readAllBytes());
            return bench.run(List.of(python, "-W", "ignore", script.toString()), args);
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
