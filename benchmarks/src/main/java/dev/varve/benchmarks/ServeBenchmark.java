package dev.varve.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.kafka.ActivityProducer;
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
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** Serves W1 during ingestion, and measures the time from a seal to its PageRank and the latency of small queries. */
final class ServeBenchmark {
    private static final String TOPIC = "live";
    private static final String PERIOD = "5s";
    private static final int ADDITIONS_PER_SECOND = 1000;
    private static final int SEALS = 9;
    private static final int CLIENTS = 16;
    private static final int SECONDS = 30;

    private final Bench bench;
    private final Workload w1;
    private final Store store;
    private final List<String> ids;
    private double catchUpSeconds;
    private final String kafka = "127.0.0.1:" + Bench.freePort();
    private final int port = Bench.freePort();
    private final String graph = "http://127.0.0.1:" + port + "/api/v1/graphs/served";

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
        double cold = median(IntStream.range(0, 5)
                .mapToDouble(i -> bench.varve("run", "pagerank", "--graph", store, "--top", 10)
                        .seconds())
                .toArray());
        int brokerPort = Integer.parseInt(kafka.substring(kafka.indexOf(':') + 1));
        Table latency = new Table(
                "One hop out, for 16 clients", "Answers a second", "Median, ms", "99th percentile, ms", "Errors");
        try (Bench.Service broker = bench.start("broker", "--port", brokerPort, "--data", bench.file("served-broker"));
                Bench.Service server = bench.start("serve", "--graph", store, "--port", port)) {
            Bench.awaitPort(brokerPort);
            Bench.awaitPort(port);
            double[] fromSeal;
            try (ActivityProducer producer = ActivityProducer.connect(kafka, TOPIC);
                    Bench.Service ingest = bench.start(
                            "ingest",
                            "--graph",
                            store,
                            "--bootstrap-servers",
                            kafka,
                            "--topic",
                            TOPIC,
                            "--snapshot-every",
                            PERIOD,
                            "--max-out-of-order",
                            "0s",
                            "--parallelism",
                            1)) {
                AtomicBoolean sending = new AtomicBoolean(true);
                CompletableFuture<Void> sender =
                        CompletableFuture.runAsync(() -> send(producer, sending), work -> new Thread(work).start());
                fromSeal = sealsToRanks();
                measureQueries("While a topic is ingested", latency);
                sending.set(false);
                sender.join();
            }
            measureQueries("With no new commits", latency);
            Table seals =
                    new Table("PageRank of the newest snapshot", "Median, s", "Slowest, s", "Share of a cold run");
            seals.row("A cold `run`", cold, "", "100%");
            seals.row(
                    "From a seal to its event",
                    median(fromSeal),
                    Arrays.stream(fromSeal).max().orElseThrow(),
                    Math.round(100 * median(fromSeal) / cold) + "%");
            seals.row(
                    "From registering to catching up, once",
                    catchUpSeconds,
                    "",
                    Math.round(100 * catchUpSeconds / cold) + "%");
            report.add(seals);
            report.add(latency);
        }
    }

    /** Sends edges between known vertices, with an occasional new vertex or removal of a recent edge. */
    private void send(ActivityProducer producer, AtomicBoolean sending) {
        Random random = new Random(2);
        long start = System.nanoTime();
        Activity earlier = null;
        for (long i = 0; sending.get(); i++) {
            LockSupport.parkNanos(start + i * 1_000_000_000 / ADDITIONS_PER_SECOND - System.nanoTime());
            Activity edge = Activity.edge(
                    System.currentTimeMillis(),
                    Op.ADD_EDGE,
                    ids.get(random.nextInt(ids.size())),
                    i % 50 == 0 ? "new" + i : ids.get(random.nextInt(ids.size())));
            producer.send(edge);
            if (i % 10 == 0) {
                if (earlier != null) {
                    producer.send(Activity.edge(edge.time(), Op.REMOVE_EDGE, earlier.src(), earlier.dst()));
                }
                earlier = edge;
            }
        }
    }

    /**
     * Returns the seconds from each seal to its event, once the continuous query has caught up. Checks the last
     * result against a fresh run.
     */
    private double[] sealsToRanks() throws IOException {
        while (store.latest().sealed().isEmpty()) {
            LockSupport.parkNanos(100_000_000);
        }
        bench.varve("continuous", "add", "pagerank", "--graph", store, "--top", 10);
        long registered = System.currentTimeMillis();
        List<JsonNode> events = new ArrayList<>();
        double[] seconds = new double[SEALS];
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(
                URI.create(graph + "/continuous/pagerank/events").toURL().openStream(), UTF_8))) {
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
                    if (catchUpSeconds > 0) {
                        seconds[events.size()] = (double) (now
                                        - store.atCommit(commit)
                                                .manifest()
                                                .stamp()
                                                .committedAt())
                                / 1000;
                        events.add(event);
                    } else if (seals.get(seals.size() - 1).time() == time) {
                        catchUpSeconds = (double) (now - registered) / 1000;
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
    private void measureQueries(String name, Table table) {
        long warmUpEnd = System.nanoTime() + SECONDS * 500_000_000L;
        long end = warmUpEnd + SECONDS * 1_000_000_000L;
        Queue<Double> millis = new ConcurrentLinkedQueue<>();
        AtomicLong errors = new AtomicLong();
        System.setProperty("http.maxConnections", Integer.toString(CLIENTS));
        IntStream.range(0, CLIENTS)
                .mapToObj(client -> CompletableFuture.runAsync(
                        () -> {
                            Random random = new Random(client);
                            for (long start = System.nanoTime(); start < end; start = System.nanoTime()) {
                                try (InputStream response = URI.create(graph + "/query/neighbors?vertex="
                                                + ids.get(random.nextInt(ids.size())))
                                        .toURL()
                                        .openStream()) {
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
        table.row(
                name, (double) sorted.length / SECONDS, median(sorted), sorted[sorted.length * 99 / 100], errors.get());
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
