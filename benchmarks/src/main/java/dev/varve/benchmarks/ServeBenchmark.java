package dev.varve.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import dev.varve.server.http.Json;
import dev.varve.state.SealedSnapshot;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.store.Store;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Serves W1 during ingestion, and measures the time from a seal to its PageRank and the latency of small queries. */
final class ServeBenchmark {

    private static final String PERIOD = "5s";
    private static final int ADDITIONS_PER_SECOND = 1000;
    private static final int SEALS = 9;
    private static final int CLIENTS = 16;
    private static final int SECONDS = 30;

    private final Bench bench;
    private final Workload w1;
    private final Store store;
    private final List<String> ids;
    private final Random random = new Random(2);
    private @Nullable Activity earlier;
    private double idleRate;

    ServeBenchmark(Bench bench, Workload w1) {
        this.bench = bench;
        this.w1 = w1;
        store = Store.at(bench.file("served"));
        NumberedGraph numbered = Store.at(w1.store()).latest().numbered();
        ids = new Random(1)
                .ints(100_000, 0, numbered.vertexCount())
                .mapToObj(numbered::id)
                .toList();
    }

    void run(Report report) throws IOException {
        bench.varve("clone", "--graph", w1.store(), store);
        bench.varve("compact", "--graph", store);
        // The topic's times are the clock's, so this window reaches back over them and W1's last 14 days.
        long days = 14
                + Duration.ofMillis(System.currentTimeMillis()
                                - store.latest().lastTime().orElseThrow())
                        .toDays();
        List<Object> windowed = List.of("--window", days + "d");
        Table seals = new Table(
                "PageRank of the newest snapshot",
                "A cold `run`, s",
                "From a seal to its event, s",
                "Slowest, s",
                "Share of the cold run");
        Table latency = new Table(
                "One hop out, for 16 clients",
                "Answers a second",
                "Share",
                "Median, ms",
                "99th percentile, ms",
                "Errors",
                "Server's memory, GB");
        String now = Instant.now().toString();
        double cold = coldRun(List.of());
        double coldWindowed = coldRun(List.of(windowed, "--at", now));
        try (LiveSystem live = new LiveSystem(bench, "served")) {
            measureQueries(live, "With no new commits", latency);
            try (LiveSystem.Feed feed = live.feed(
                    ADDITIONS_PER_SECOND, this::activities, "--snapshot-every", PERIOD, "--max-out-of-order", "0s")) {
                addRow(seals, "All of it", cold, sealsToRanks(live, List.of()));
                addRow(seals, "In a window", coldWindowed, sealsToRanks(live, windowed));
                measureQueries(live, "While a topic is ingested", latency);
            }
        }
        report.add(seals);
        report.add(latency);
    }

    private double coldRun(List<Object> when) {
        return Bench.median(IntStream.range(0, 5)
                .mapToDouble(i -> bench.varve("run", "pagerank", "--graph", store, "--top", 10, when)
                        .seconds()));
    }

    private static void addRow(Table table, String name, double cold, double[] fromSeal) {
        table.row(
                name,
                cold,
                Bench.median(Arrays.stream(fromSeal)),
                Arrays.stream(fromSeal).max().orElseThrow(),
                Math.round(100 * Bench.median(Arrays.stream(fromSeal)) / cold) + "%");
    }

    /** An edge between known vertices, with an occasional new vertex or removal of a recent edge. */
    private List<Activity> activities(long step) {
        Activity edge = Activity.edge(
                System.currentTimeMillis(),
                Op.ADD_EDGE,
                ids.get(random.nextInt(ids.size())),
                step % 50 == 0 ? "new" + step : ids.get(random.nextInt(ids.size())));
        Activity removed = step % 10 == 0 ? earlier : null;
        earlier = step % 10 == 0 ? edge : earlier;
        return removed == null
                ? List.of(edge)
                : List.of(edge, Activity.edge(edge.time(), Op.REMOVE_EDGE, removed.src(), removed.dst()));
    }

    /**
     * Returns the seconds from each seal to its event, once the continuous query has caught up. Checks the last
     * result against a fresh run.
     */
    private double[] sealsToRanks(LiveSystem live, List<Object> when) throws IOException {
        bench.varve("continuous", "add", "pagerank", "--graph", store, "--top", 10, when, "--from", Instant.now());
        boolean caughtUp = false;
        List<JsonNode> events = new ArrayList<>();
        double[] seconds = new double[SEALS];
        try (BufferedReader lines =
                new BufferedReader(new InputStreamReader(live.get("/continuous/pagerank/events"), UTF_8))) {
            for (String line = lines.readLine(); events.size() < seconds.length; line = lines.readLine()) {
                long now = System.currentTimeMillis();
                JsonNode event =
                        line.startsWith("data: ") ? Json.read(line.substring(6).getBytes(UTF_8)) : Json.object();
                if (event.path("revision").asInt(-1) == 0) {
                    long time = TimeScale.DATES.parse(event.get("as_of").asText());
                    List<SealedSnapshot> seals = store.latest().sealed();
                    long commit = seals.stream()
                            .filter(seal -> seal.time() == time)
                            .findFirst()
                            .orElseThrow()
                            .commit();
                    if (caughtUp) {
                        seconds[events.size()] = (double) (now
                                        - store.atCommit(commit)
                                                .manifest()
                                                .stamp()
                                                .committedAt())
                                / 1000;
                        events.add(event);
                    } else if (seals.get(seals.size() - 1).time() == time) {
                        caughtUp = true;
                    }
                }
            }
        }

        bench.varve("continuous", "remove", "pagerank", "--graph", store);
        JsonNode last = events.get(events.size() - 1);
        List<String> fresh = bench.varve(
                        "run",
                        "pagerank",
                        "--graph",
                        store,
                        "--top",
                        10,
                        when,
                        "--at",
                        last.get("as_of").asText(),
                        "--commit",
                        last.get("commit"))
                .lines();
        for (int i = 0; i < 10; i++) {
            String[] cells = fresh.get(i + 1).split(",", -1);
            JsonNode row = last.get("rows").get(i);
            Bench.require(
                    Math.abs(row.get("pagerank").asDouble() / Double.parseDouble(cells[2]) - 1) < 1e-4,
                    "the continuous ranks differ from a fresh run's");
        }
        return seconds;
    }

    /** Each client sends its next request as soon as it has read a response. The first third of the time is warm-up. */
    private void measureQueries(LiveSystem live, String name, Table table) {
        long warmUpEnd = System.nanoTime() + SECONDS * 500_000_000L;
        long end = warmUpEnd + SECONDS * 1_000_000_000L;
        Queue<Double> millis = new ConcurrentLinkedQueue<>();
        AtomicLong errors = new AtomicLong();
        System.setProperty("http.maxConnections", Integer.toString(CLIENTS));
        IntStream.range(0, CLIENTS)
                .mapToObj(client -> CompletableFuture.runAsync(
                        () -> {
                            Random own = new Random(client);
                            for (long start = System.nanoTime(); start < end; start = System.nanoTime()) {
                                try (InputStream response =
                                        live.get("/query/neighbors?vertex=" + ids.get(own.nextInt(ids.size())))) {
                                    response.readAllBytes();
                                } catch (IOException e) {
                                    errors.incrementAndGet();
                                }
                                if (start >= warmUpEnd) {
                                    millis.add((double) (System.nanoTime() - start) / 1e6);
                                }
                            }
                        },
                        work -> new Thread(work).start()))
                .toList()
                .forEach(CompletableFuture::join);
        double[] sorted = millis.stream().mapToDouble(each -> each).sorted().toArray();
        double rate = (double) sorted.length / SECONDS;
        idleRate = idleRate > 0 ? idleRate : rate;
        table.row(
                name,
                rate,
                Math.round(100 * rate / idleRate) + "%",
                Bench.median(Arrays.stream(sorted)),
                sorted[sorted.length * 99 / 100],
                errors.get(),
                live.server.residentGigabytes());
    }
}
