package dev.varve.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.state.internal.storage.LocalStorage;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import dev.varve.state.query.GraphQueries;
import dev.varve.state.query.TimeRange;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;

/** Leaves ingestion with a state topic, late data and two continuous queries running, and reports each sixth of the time. */
final class SoakBenchmark {
    private static final int STEPS_PER_SECOND = 100;
    private static final int ACTIVITIES_IN_STEP = 30;
    private static final int VERTICES = 100_000;
    private static final int LATE_ONE_IN = 100;
    private static final int MAX_LATE_MILLIS = 60_000;

    /** Edges are removed in the order of their additions, once there are this many. */
    private static final int EDGES = 300_000;

    private static final int ROWS = 6;

    private final Bench bench;
    private final Duration length;
    private final Random random = new Random(1);
    private final Deque<Activity> edges = new ArrayDeque<>();

    SoakBenchmark(Bench bench, Duration length) {
        this.bench = bench;
        this.length = length;
    }

    void run(Report report) throws IOException {
        Store store = Store.at(bench.file("soak"));
        Path checkpoints = bench.file("soak-checkpoints");
        Table table = new Table(
                "Up to minute",
                "Commits",
                "Job's memory, GB",
                "Server's memory, GB",
                "Files",
                "On disk, over the newest commit",
                "Checkpoints, MB",
                "Lag, records",
                "Backlog, snapshots");
        try (LiveSystem live = new LiveSystem(bench, "soak");
                LiveSystem.Feed feed = live.feed(
                        STEPS_PER_SECOND,
                        step -> activities(),
                        "--snapshot-every",
                        "10s",
                        "--state-topic",
                        "state",
                        "--checkpoint-dir",
                        checkpoints)) {
            bench.varve("continuous", "add", "pagerank", "--graph", store, "--window", "1m", "--top", 10);
            bench.varve("continuous", "add", "stats", "--graph", store);
            long start = System.nanoTime();
            for (int row = 1; row <= ROWS; row++) {
                double[] highest = new double[7];
                while (System.nanoTime() - start < length.toNanos() * row / ROWS) {
                    LockSupport.parkNanos(2_000_000_000);
                    double[] sample = sample(live, feed, store.latest(), checkpoints);
                    Arrays.setAll(highest, i -> Math.max(highest[i], sample[i]));
                }
                table.row(
                        length.toMinutes() * row / ROWS,
                        count((double) store.latest().commit()),
                        highest[0],
                        highest[1],
                        count(highest[2]),
                        highest[3],
                        highest[4],
                        count(highest[5]),
                        count(highest[6]));
            }
            for (JsonNode query : live.json("/continuous").get("queries")) {
                Bench.require(
                        query.get("error").isNull() && query.get("revised").asLong() > 0,
                        "a continuous query has failed: " + query);
            }
            Bench.require(feed.job().process().isAlive(), "the job has ended");
        }
        for (long commit = 3; commit < store.latest().commit(); commit *= 2) {
            StoreView old = store.atCommit(commit);
            long[] found = {0};
            GraphQueries.of(old).changes(TimeRange.ALL, activity -> found[0]++);
            Bench.require(found[0] == old.activities(), "commit " + commit + " has changed");
        }
        report.add(table);
    }

    private static double[] sample(LiveSystem live, LiveSystem.Feed feed, StoreView graph, Path checkpoints)
            throws IOException {
        Storage.Usage disk = graph.usage();
        long backlog = 0;
        for (JsonNode query : live.json("/continuous").get("queries")) {
            backlog += query.get("backlog").asLong();
        }
        return new double[] {
            feed.job().residentGigabytes(),
            live.server.residentGigabytes(),
            (double) disk.files(),
            (double) disk.bytes() / (double) graph.bytes(),
            (double) new LocalStorage(checkpoints).usage().bytes() / 1e6,
            live.json("/status").at("/topics/0/lag").asDouble(),
            (double) backlog
        };
    }

    private List<Activity> activities() {
        List<Activity> step = new ArrayList<>();
        while (step.size() < ACTIVITIES_IN_STEP) {
            long time = System.currentTimeMillis()
                    - (random.nextInt(LATE_ONE_IN) == 0 ? random.nextInt(MAX_LATE_MILLIS) : 0);
            if (edges.size() > EDGES) {
                Activity old = edges.remove();
                step.add(Activity.edge(time, Op.REMOVE_EDGE, old.src(), old.dst()));
            } else {
                edges.add(Activity.edge(
                        time,
                        Op.ADD_EDGE,
                        Integer.toString(random.nextInt(VERTICES)),
                        Integer.toString(random.nextInt(VERTICES))));
                step.add(edges.getLast());
            }
        }
        return step;
    }

    private static String count(double number) {
        return String.format(Locale.ROOT, "%,.0f", number);
    }
}
