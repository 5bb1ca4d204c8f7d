package dev.varve.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Times PageRank through views of a history of payments, beside the same command without a view. */
record ViewBenchmark(Bench bench, int scale) {
    private static final int REPEATS = 5;
    private static final List<String> CHANNELS = List.of("card", "wire", "cash", "cheque");
    private static final int MAX_CENTS = 100_000;
    private static final int LARGE_CENTS = 10_000;
    private static final List<String> LARGE = List.of("--where", "amount > " + LARGE_CENTS / 100);
    private static final List<List<String>> VIEWS = List.of(
            List.of(),
            LARGE,
            List.of("--where", "amount > 100 AND via <> 'cash'"),
            List.of("--weight-by", "sum"),
            List.of("--weight-by", "sum:amount"),
            List.of("--where-edge", "amount > 100"));

    void run(Report report) throws IOException {
        Path text = bench.file("edges.csv");
        bench.varve("generate", "rmat", "--scale", scale, "--edges", Workload.additions(scale), "--output", text);
        Bench.Run importing = payments(text, "payments", 0);
        List<Trial.Timed> once = timeViews("payments");

        bench.varve(
                "generate",
                "rmat",
                "--scale",
                Math.max(4, scale - 10),
                "--edges",
                Workload.additions(scale) / 4,
                "--output",
                text);
        payments(text, "repeats", 0);
        payments(text, "large-payments", LARGE_CENTS);
        List<Trial.Timed> repeated = timeViews("repeats");
        requireSameRanks(repeated.get(VIEWS.indexOf(LARGE)), bench.file("large-payments"));

        bench.varve("generate", "rmat", "--scale", 6, "--edges", 1000, "--output", text);
        payments(text, "tiny", 0);
        List<Trial.Timed> tiny = timeViews("tiny");

        Table table = new Table("View", "W1, s", "Ratio", "Repeats, s", "Ratio", "1,000 payments, s");
        for (int i = 0; i < VIEWS.size(); i++) {
            table.row(
                    name(VIEWS.get(i)),
                    once.get(i).whole(),
                    once.get(i).whole() / once.get(0).whole(),
                    repeated.get(i).whole(),
                    repeated.get(i).whole() / repeated.get(0).whole(),
                    tiny.get(i).whole());
        }
        report.add(table);
        report.add(takingBack(bench.file("payments"), importing.seconds()));
    }

    private static String name(List<String> view) {
        if (view.isEmpty()) {
            return "None";
        }
        String value = view.get(1);
        return "`" + view.get(0) + " " + (value.contains(" ") ? '"' + value + '"' : value) + "`";
    }

    /** Returns each view's median run. The views take turns, so that a slow spell of the machine slows them all. */
    private List<Trial.Timed> timeViews(String store) {
        List<List<Trial.Timed>> runs =
                VIEWS.stream().<List<Trial.Timed>>map(view -> new ArrayList<>()).toList();
        for (int round = 0; round < REPEATS; round++) {
            for (int i = 0; i < VIEWS.size(); i++) {
                runs.get(i).add(rank(bench.file(store), List.of(Workload.SECOND_HALF, VIEWS.get(i))));
            }
        }
        return runs.stream()
                .map(each -> each.stream()
                        .sorted(Comparator.comparingDouble(Trial.Timed::whole))
                        .toList()
                        .get(REPEATS / 2))
                .toList();
    }

    private Trial.Timed rank(Path store, List<Object> flags) {
        return Trial.time(bench, 1, "pagerank", "--iterations", Task.ROUNDS, "--graph", store, flags);
    }

    /** Checks a filtered run against a store that never had the other payments. */
    private void requireSameRanks(Trial.Timed filtered, Path store) {
        List<Object> times = filtered.rows().stream()
                .<Object>map(row -> "--at=" + row.substring(0, row.indexOf(',')))
                .distinct()
                .toList();
        List<String> expected = rank(store, times).rows();
        Bench.require(!expected.isEmpty() && expected.size() == filtered.rows().size(), "the view has other rows");
        for (int i = 0; i < expected.size(); i++) {
            String row = filtered.rows().get(i);
            Bench.require(Task.PAGERANK.agrees(lastCell(row), lastCell(expected.get(i))), "the view gave " + row);
        }
    }

    private static double lastCell(String row) {
        return Double.parseDouble(row.substring(row.lastIndexOf(',') + 1));
    }

    private Table takingBack(Path store, double importing) {
        bench.varve("import", bench.file("tiny.csv"), "--graph", store);
        double compacting = bench.varve("compact", "--graph", store).seconds();
        double reverting =
                bench.varve("revert", "--graph", store, "--commit", 2).seconds();
        String vertex = bench.varve("query", "ids", "--graph", store, "--top", 1)
                .lines()
                .get(1);
        double erasing = bench.varve("erase", "--graph", store, "--vertex", vertex, "--yes")
                .seconds();

        Table table = new Table("Taking back", "Seconds", "Share of the import's time");
        table.row("`import`", importing, 1.0);
        table.row("`compact`", compacting, compacting / importing);
        table.row("`revert` of 1,000 compacted payments", reverting, reverting / importing);
        table.row("`erase` of one vertex", erasing, erasing / importing);
        return table;
    }

    /** Gives each activity a random amount and channel, and imports all but the additions of at most {@code leastCents}. */
    private Bench.Run payments(Path edges, String name, int leastCents) throws IOException {
        Path text = bench.file(name + ".csv");
        Random random = new Random(1);
        try (BufferedReader in = Files.newBufferedReader(edges);
                Writer out = Files.newBufferedWriter(text)) {
            out.write(in.readLine() + ",amount,via\n");
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                int cents = 1 + random.nextInt(MAX_CENTS);
                String channel = CHANNELS.get(random.nextInt(CHANNELS.size()));
                if (cents > leastCents || !line.contains("add_edge")) {
                    out.write(line + "," + cents / 100.0 + "," + channel + "\n");
                }
            }
        }
        return bench.varve("import", text, "--graph", bench.file(name));
    }
}
