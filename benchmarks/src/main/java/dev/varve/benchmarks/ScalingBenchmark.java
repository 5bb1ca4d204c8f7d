package dev.varve.benchmarks;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.EngineSettings;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.EdgeLoader;
import dev.varve.algorithms.batch.Partition;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.plan.Strategy;
import dev.varve.queryjob.FlinkEngine;
import dev.varve.state.internal.replay.NumberedGraph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** How Varve's time on W1 depends on the batch size, the snapshots, the threads, the kernel and the heap. */
record ScalingBenchmark(Bench bench, Trial trial) {
    private static final int EXTRA_ROUNDS = 100;

    void run(Report report) throws IOException {
        report.add(batchSizes());
        report.add(snapshotCounts());
        report.add(threads());
        report.add(kernels());
        report.add(bandwidth());
        report.add(smallHeap());
        report.add(worksetSizes());
    }

    private Table batchSizes() {
        Table table =
                new Table("Batch size, for PageRank on 64 snapshots", "Whole command, s", "Loading, s", "Compute, s");
        for (int size : List.of(1, 16, 32, 64)) {
            Trial.Timed timed =
                    trial.time(bench, Task.PAGERANK, trial.workload.withSnapshots(64), 1, "--batch-size", size);
            table.row(size, timed.whole(), timed.load(), timed.compute());
        }
        return table;
    }

    private Table snapshotCounts() {
        Table table = new Table("Snapshots", "PageRank, s", "WCC, s", "BFS, s", "SSSP, s");
        for (int count : List.of(1, 32, 128, 1024)) {
            Workload workload = trial.workload.withSnapshots(count);
            table.row(Stream.concat(
                            Stream.of(count),
                            Stream.of(Task.values())
                                    .map(task ->
                                            trial.time(bench, task, workload, 1).whole()))
                    .toArray());
        }
        return table;
    }

    private Table threads() {
        Table table = new Table("Threads", "Loading on one, s", "On two", "Compute on one, s", "On two");
        for (Task task : Task.values()) {
            Trial.Timed one = trial.time(task, 3, "--parallelism", 1);
            Trial.Timed two = trial.time(task, 3, "--parallelism", 2);
            table.row(task.title, one.load(), two.load(), one.compute(), two.compute());
        }
        return table;
    }

    private Table kernels() {
        Table table = new Table("Kernel for PageRank", "Compute, s");
        table.row("Vector, floats", trial.time(Task.PAGERANK, 3).compute());
        table.row(
                "Vector, doubles",
                trial.time(Task.PAGERANK, 3, "--precision", "double", "--plan", "lanes")
                        .compute());
        table.row(
                "Scalar, doubles",
                trial.time(Task.PAGERANK, 1, "--kernel", "scalar", "--plan", "lanes")
                        .compute());
        return table;
    }

    /** Times a round by the difference between a long and a short run, which excludes warm-up. */
    private Table bandwidth() {
        double round = (rounds(Task.ROUNDS + EXTRA_ROUNDS) - rounds(Task.ROUNDS)) / EXTRA_ROUNDS;
        AlgorithmRequest request = trial.request(Task.PAGERANK);
        NumberedGraph graph = request.graph().numbered();
        try (WorkerPool workers = new WorkerPool(Runtime.getRuntime().availableProcessors())) {
            Batch batch = new EdgeLoader(
                            graph, Partition.whole(graph), request.program().layout(), workers)
                    .loadBatch(request.snapshots());
            double row = batch.lanes() * Float.BYTES;
            double arcs = batch.arcs().ends().length;
            // Three passes over the rows: shares are read and written, and degrees read.
            double once = arcs * request.program().layout().bytesPerArc() + 3 * row * batch.rows();
            double fetched = once + row * (arcs - batch.rows());
            double limit = readBandwidth(workers);
            Table table = new Table("Bytes in a round of PageRank", "GB", "GB/s", "Share of the machine's bandwidth");
            table.row("Reading a large array", "", limit / 1e9, "100%");
            table.row(
                    "If each rank is read from memory once",
                    once / 1e9,
                    once / round / 1e9,
                    Math.round(100 * once / round / limit) + "%");
            table.row(
                    "If a rank is read for each arc",
                    fetched / 1e9,
                    fetched / round / 1e9,
                    Math.round(100 * fetched / round / limit) + "%");
            return table;
        }
    }

    private double rounds(int count) {
        return Trial.time(
                        bench,
                        3,
                        "pagerank",
                        "--iterations",
                        count,
                        "--graph",
                        trial.workload.store(),
                        trial.workload.when())
                .compute();
    }

    /** In bytes a second: the best of several passes that touch each cache line of a gigabyte on all cores. */
    private static double readBandwidth(WorkerPool workers) {
        long[] words = new long[1 << 27];
        Arrays.fill(words, 1);
        long best = Long.MAX_VALUE;
        for (int pass = 0; pass < 20; pass++) {
            LongAdder lines = new LongAdder();
            long start = System.nanoTime();
            workers.forRanges(0, words.length, 1 << 20, (from, to) -> {
                long sum = 0;
                for (int i = from; i < to; i += 8) {
                    sum += words[i];
                }
                lines.add(sum);
            });
            best = Math.min(best, System.nanoTime() - start);
            Bench.require(lines.sum() == words.length / 8, "a pass missed part of the array");
        }
        return 1e9 * words.length * Long.BYTES / (double) best;
    }

    private Table smallHeap() {
        Table table = new Table(
                "The last snapshot", "In memory, s", "Streamed in a heap of 128 MB, s", "Its peak memory, GB");
        Workload last =
                new Workload("", trial.workload.text(), trial.workload.store(), trial.workload.weighted(), List.of());
        for (Task task : Task.values()) {
            Trial.Timed streamed = trial.time(bench.withJvmFlags("-Xmx128m"), task, last, 1);
            table.row(task.title, trial.time(bench, task, last, 1).whole(), streamed.whole(), streamed.peakGigabytes());
        }
        return table;
    }

    private Table worksetSizes() {
        Table table = new Table("Workset on two Flink tasks", "Supersteps", "MB after each");
        try (FlinkEngine engine = new FlinkEngine(new EngineSettings(2, 0, true).with(Strategy.PARTITIONED))) {
            for (Task task : Task.values()) {
                engine.run(trial.request(task), (time, converged) -> (vertex, value) -> {});
                long[] bytes = engine.worksetBytes();
                table.row(
                        task.title,
                        bytes.length,
                        runs(Arrays.stream(bytes)
                                .map(count -> Math.round((double) count / 1e6))
                                .toArray()));
            }
        }
        return table;
    }

    private static String runs(long[] values) {
        List<String> runs = new ArrayList<>();
        for (int first = 0, i = 1; i <= values.length; i++) {
            if (i == values.length || values[i] != values[first]) {
                runs.add(values[first] + (i - first > 1 ? " (" + (i - first) + " times)" : ""));
                first = i;
            }
        }
        return String.join(", ", runs);
    }
}
