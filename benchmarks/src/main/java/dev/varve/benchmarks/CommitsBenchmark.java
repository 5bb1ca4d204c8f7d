package dev.varve.benchmarks;

import dev.varve.kafka.ActivityProducer;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import dev.varve.state.query.Direction;
import dev.varve.state.query.GraphQueries;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;

/** Times a point query on the same activities, ingested in about 100 commits and in about 10,000. */
record CommitsBenchmark(Bench bench) {
    private static final int ACTIVITIES = 300_000;
    private static final int VERTICES = 20_000;
    private static final int QUERIES = 1000;

    void run(Report report) throws IOException {
        int port = Bench.freePort();
        List<Store> stores = new ArrayList<>();
        try (Bench.Service broker = bench.start("broker", "--port", port, "--data", bench.file("kafka-commits"))) {
            Bench.awaitPort(port);
            stores.add(ingest("127.0.0.1:" + port, 100));
            stores.add(ingest("127.0.0.1:" + port, 10_000));
        }
        // Alternate between the stores, so that JIT compilation favours neither.
        double[][] millis = new double[2][QUERIES];
        Random random = new Random(2);
        for (int i = 0; i < QUERIES; i++) {
            String id = Integer.toString(random.nextInt(VERTICES));
            Snapshots time = Snapshots.at(random.nextInt(ACTIVITIES));
            for (int which = 0; which < 2; which++) {
                long start = System.nanoTime();
                GraphQueries.of(stores.get(which).latest()).neighbors(id, 1, Direction.OUT, time, found -> {});
                millis[which][i] = (double) (System.nanoTime() - start) / 1e6;
            }
        }
        Table table = new Table(
                "Commits",
                "Files on disk",
                "On disk, over the newest commit",
                "Opening the store and one hop, median ms",
                "Ratio");
        Arrays.stream(millis).forEach(Arrays::sort);
        for (int which = 0; which < 2; which++) {
            StoreView graph = stores.get(which).latest();
            table.row(
                    String.format(Locale.ROOT, "%,d", graph.commit()),
                    graph.usage().files(),
                    (double) graph.usage().bytes() / (double) graph.bytes(),
                    millis[which][QUERIES / 2],
                    millis[which][QUERIES / 2] / millis[0][QUERIES / 2]);
        }
        report.add(table);
    }

    /** Paces the activities by the job's commits, so that the store ends with about the given number of commits. */
    private Store ingest(String servers, int commits) {
        String topic = "commits-" + commits;
        Store store = Store.at(bench.file(topic));
        Random random = new Random(1);
        try (ActivityProducer producer = ActivityProducer.connect(servers, topic);
                Bench.Service job = bench.start(
                        "ingest",
                        "--graph",
                        store,
                        "--bootstrap-servers",
                        servers,
                        "--topic",
                        topic,
                        "--snapshot-every",
                        "1m",
                        "--checkpoint-every",
                        "10ms",
                        "--checkpoint-dir",
                        bench.file(topic + "-checkpoints"))) {
            for (int sent = 0;
                    !store.exists() || store.latest().activities() < ACTIVITIES;
                    LockSupport.parkNanos(4_000_000)) {
                StoreView graph = store.exists() ? store.latest() : null;
                long due = graph == null ? 0 : Math.max(graph.activities() + 1, graph.commit() * ACTIVITIES / commits);
                for (; sent < Math.min(ACTIVITIES, due); sent++) {
                    producer.send(Activity.edge(
                            sent,
                            Op.ADD_EDGE,
                            Integer.toString(random.nextInt(VERTICES)),
                            Integer.toString(random.nextInt(VERTICES))));
                }
                producer.flush();
            }
        }
        return store;
    }
}
