package dev.varve.benchmarks;

import dev.varve.kafka.ActivityProducer;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.state.SealedSnapshot;
import dev.varve.state.internal.commit.SegmentMerger;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Ingests the workload from a broker in a separate process, and measures throughput, heap, freshness and bytes written.
 */
final class IngestBenchmark {
    private static final int PROBES = 3000;
    private static final int PROBES_PER_SECOND = 100;
    /** Other activities sent with each probe. */
    private static final int LOAD = 100;

    private static final int CHANGES = 1000;

    private final Bench bench;
    private final Workload workload;
    private final int port = Bench.freePort();
    private final String servers = "127.0.0.1:" + port;

    private long probesCommit;
    private long probes;

    IngestBenchmark(Bench bench, Workload workload) {
        this.bench = bench;
        this.workload = workload;
    }

    void run(Report report) throws IOException {
        try (Bench.Service broker = bench.start("broker", "--port", port, "--data", bench.file("kafka"))) {
            Bench.awaitPort(port);
            long total = Store.at(workload.store()).latest().activities();
            produce(workload.inOrderOfTime(bench), "ordered");
            produce(workload.text(), "shuffled");
            double ceiling = Double.parseDouble(job(IngestRun.Mode.CEILING, "ordered", total));
            Table table = new Table("Job", "Activities a second", "Share of the ceiling");
            table.row("Decode and shuffle only", (double) total / ceiling, "100%");
            for (String topic : List.of("ordered", "shuffled")) {
                double seconds = Double.parseDouble(job(IngestRun.Mode.INGEST, topic, total));
                table.row(
                        topic.equals("ordered")
                                ? "Ingest, in order of time"
                                : "Ingest, in random order (nearly all late)",
                        (double) total / seconds,
                        Math.round(100 * ceiling / seconds) + "%");
            }
            double withState = Double.parseDouble(job(IngestRun.Mode.STATE, "ordered", total));
            table.row(
                    "Ingest, in order of time, with a state topic",
                    (double) total / withState,
                    Math.round(100 * ceiling / withState) + "%");
            Table details = new Table("Measure", "Result");
            details.row("Peak live heap in each quarter of the topic, MB", job(IngestRun.Mode.HEAP, "ordered", total));
            Path graph = bench.file(IngestRun.Mode.INGEST + "-ordered");
            details.row("Bytes that sealing 1,000 changes adds to the store", sealBytes(graph));
            details.row("Seconds from sending to being visible", freshness(graph));
            report.add(table);
            report.add(details);
        }
    }

    private void produce(Path file, String topic) {
        bench.varve("produce", file, "--bootstrap-servers", servers, "--topic", topic);
    }

    private String job(IngestRun.Mode mode, String topic, long total) {
        return bench.java(IngestRun.class, mode, servers, topic, bench.file(mode + "-" + topic), total)
                .lines()
                .get(0);
    }

    private List<Object> ingest(Path graph) {
        return List.of(
                "ingest",
                "--graph",
                graph,
                "--bootstrap-servers",
                servers,
                "--topic",
                "ordered",
                "--snapshot-every",
                "7d");
    }

    private String sealBytes(Path graph) throws IOException {
        StoreView before = Store.at(graph).latest();
        // Finish the previous job's pending merges, so that their bytes are not attributed to this seal.
        for (var due = SegmentMerger.due(before.manifest());
                !due.isEmpty();
                due = SegmentMerger.due(before.manifest())) {
            SegmentMerger.merge(Store.at(graph).storage(), due);
            before = Store.at(graph).latest();
        }
        Set<Path> old = filesIn(graph);
        long time = before.lastTime().orElseThrow() + Duration.ofDays(7).toMillis();
        try (ActivityProducer producer = ActivityProducer.connect(servers, "ordered")) {
            Random random = new Random(1);
            for (int i = 0; i < CHANGES; i++) {
                producer.send(randomEdge(random, time + 1000L * i));
            }
        }
        bench.varve(ingest(graph), "--until-end");
        List<SealedSnapshot> sealed = Store.at(graph).latest().sealed();
        if (sealed.get(sealed.size() - 1).activities() != CHANGES) {
            throw new IllegalStateException("the changes were not sealed: " + sealed);
        }
        // Packing deletes old files meanwhile, so only the new ones count.
        long added = filesIn(graph).stream()
                .filter(file -> !old.contains(file))
                .mapToLong(file -> file.toFile().length())
                .sum();
        return String.format(
                Locale.ROOT,
                "%,d, or %s%% of its %,d",
                added,
                Table.rounded(100.0 * (double) added / (double) before.bytes()),
                before.bytes());
    }

    /**
     * Measures the time until a probe is visible to a reader that opens the newest commit. All probes have the same
     * vertex, so they arrive in order.
     */
    private String freshness(Path graph) {
        Store store = Store.at(graph);
        Random random = new Random(2);
        try (Bench.Service job = bench.start(ingest(graph));
                ActivityProducer producer = ActivityProducer.connect(servers, "ordered")) {
            long stored = store.latest().activities();
            producer.send(randomEdge(random, System.currentTimeMillis()));
            while (store.latest().activities() == stored) {
                LockSupport.parkNanos(10_000_000);
            }
            List<Long> sentAt = new ArrayList<>();
            DoubleArrayList waits = new DoubleArrayList();
            long start = System.nanoTime();
            while (waits.size() < PROBES) {
                if (sentAt.size() < PROBES
                        && System.nanoTime() - start >= sentAt.size() * 1_000_000_000L / PROBES_PER_SECOND) {
                    sentAt.add(System.nanoTime());
                    producer.send(Activity.edge(System.currentTimeMillis(), Op.ADD_EDGE, "probe", "probe"));
                    IntStream.range(1, LOAD)
                            .forEach(i -> producer.send(randomEdge(random, System.currentTimeMillis())));
                }
                LockSupport.parkNanos(2_000_000);
                for (long visible = probes(store.latest()); waits.size() < visible; ) {
                    waits.add((double) (System.nanoTime() - sentAt.get(waits.size())) / 1e9);
                }
            }
            double[] sorted = waits.doubleStream().sorted().toArray();
            return "median " + Table.rounded(sorted[PROBES / 2]) + ", 99th percentile "
                    + Table.rounded(sorted[PROBES * 99 / 100]);
        }
    }

    /** How many probes a fresh reader of this commit finds. */
    private long probes(StoreView graph) {
        if (graph.commit() != probesCommit) {
            NumberedGraph numbered = graph.numbered();
            int vertex = numbered.segments().vertices().find("probe");
            probesCommit = graph.commit();
            probes = 0;
            for (ActivityCursor cursor = numbered.segments().read(Region.ALL.sources(Math.max(0, vertex), vertex + 1));
                    cursor.next(); ) {
                probes++;
            }
        }
        return probes;
    }

    private static Activity randomEdge(Random random, long time) {
        return Activity.edge(
                time,
                Op.ADD_EDGE,
                Integer.toString(random.nextInt(1 << 20)),
                Integer.toString(random.nextInt(1 << 20)));
    }

    private static Set<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile).collect(Collectors.toSet());
        }
    }
}
