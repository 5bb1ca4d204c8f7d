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
record ViewBenchmark(Bench bench, Workload w1, int scale) {
    private static final int REPEATS = 7;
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
        Path store = payments(w1.text(), "payments", 0);
        List<Trial.Timed> once = timeViews(store, w1.when());
        requireSameRanks(once.get(VIEWS.indexOf(LARGE)), payments(w1.text(), "large-payments", LARGE_CENTS));

        Path text = bench.file("repeats.csv");
        bench.varve(
                "generate",
                "rmat",
                "--scale",
                Math.max(4, scale - 8),
                "--edges",
                Workload.additions(scale),
                "--output",
                text);
        List<Trial.Timed> repeated = timeViews(payments(text, "repeats", 0), w1.when());

        bench.varve("generate", "rmat", "--scale", 6, "--edges", 1000, "--output", text);
        List<Trial.Timed> tiny = timeViews(payments(text, "tiny", 0), w1.when());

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
        report.add(takingBack(store));
    }

    private static String name(List<String> view) {
        if (view.isEmpty()) {
            return "None";
        }
        String value = view.get(1);
        return "`" + view.get(0) + " " + (value.contains(" ") ? '"' + value + '"' : value) + "`";
    }

    /** Returns each view's median run. The views take turns, so that a slow spell of the machine slows them all. */
    private List<Trial.Timed> timeViews(Path store, List<Object> when) {
        List<List<Trial.Timed>> runs =
                VIEWS.stream().<List<Trial.Timed>>map(view -> new ArrayList<>()).toList();
        for (int round = 0; round < REPEATS; round++) {
            for (int i = 0; i < VIEWS.size(); i++) {
                runs.get(i).add(rank(store, List.of(when, VIEWS.get(i))));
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

    private Table takingBack(Path original) throws IOException {
        Path text = original.resolveSibling(original.getFileName() + ".csv");
        Path store = bench.file("taken-back");
        double importing = bench.varve("import", text, "--graph", store).seconds();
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
    private Path payments(Path edges, String name, int leastCents) throws IOException {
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
        bench.varve("import", text, "--graph", bench.file(name));
        return bench.file(name);
    }
}
