package dev.varve.benchmarks;

import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.commit.GroupEntry;
import dev.varve.state.internal.commit.SegmentEntry;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import dev.varve.state.query.Direction;
import dev.varve.state.query.GraphQueries;
import dev.varve.state.query.TimeRange;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;

/** Measures the store's size in each vertex order, how much one hop reads, and two hops against PostgreSQL. */
record QueryBenchmark(Bench bench, Workload workload, Path postgres) {
    private static final int SAMPLE = 50;

    void run(Report report) throws IOException {
        Table sizes = new Table("Vertex order", "By vertex, MB", "By time, MB", "`compact`, s");
        Store best = Store.at(workload.store());
        for (String order : List.of("id", "degree", "shingle", "bfs", "best")) {
            best = Store.at(bench.file(order));
            bench.varve("clone", "--graph", workload.store(), best);
            double seconds = bench.varve("compact", "--graph", best, "--vertex-order", order, "--retain", "0s")
                    .seconds();
            sizes.row(
                    "`" + order + "`",
                    megabytes(best, GroupEntry::byVertex),
                    megabytes(best, GroupEntry::byTime),
                    seconds);
        }
        Table reads = new Table("One hop, on a store just opened", "Largest share of the store read", "Median, ms");
        for (Direction direction : List.of(Direction.OUT, Direction.IN)) {
            oneHop(reads, "As imported", Store.at(workload.store()), direction);
            oneHop(reads, "Compacted", best, direction);
        }
        report.add(sizes);
        report.add(reads);
        report.add(String.join(
                                "\n",
                                bench.java(TwoHopBenchmark.class, best, postgres)
                                        .lines())
                        .strip() + "\n");
    }

    /** Queries the neighbours of random vertices, and of the vertex with the most activities. */
    private static void oneHop(Table table, String name, Store store, Direction direction) {
        NumberedGraph names = store.latest().numbered();
        List<String> ids = new ArrayList<>();
        GraphQueries.of(store.latest()).churn(TimeRange.ALL, 1, count -> ids.add(count.src()));
        new Random(1).ints(SAMPLE, 0, names.vertexCount()).mapToObj(names::id).forEach(ids::add);
        double maxShare = 0;
        DoubleArrayList millis = new DoubleArrayList();
        for (String id : ids) {
            long start = System.nanoTime();
            StoreView graph = store.latest();
            GraphQueries.of(graph)
                    .neighbors(id, 1, direction, Snapshots.at(graph.lastTime().orElseThrow()), found -> {});
            millis.add((double) (System.nanoTime() - start) / 1e6);
            maxShare = Math.max(
                    maxShare,
                    (double) graph.numbered().files().stream()
                                    .mapToLong(file -> file.segment().bytesRead())
                                    .sum()
                            / (double) graph.bytes());
        }
        millis.sort(null);
        table.row(
                name + ", " + direction.name().toLowerCase(Locale.ROOT),
                Table.rounded(100 * maxShare) + "%",
                millis.getDouble(millis.size() / 2));
    }

    private static double megabytes(Store store, Function<GroupEntry, Optional<SegmentEntry>> layout) {
        return (double) store.latest().manifest().groups().stream()
                        .flatMap(group -> layout.apply(group).stream())
                        .mapToLong(SegmentEntry::bytes)
                        .sum()
                / 1e6;
    }
}
