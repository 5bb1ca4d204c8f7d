package dev.varve.benchmarks;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.Engine;
import dev.varve.algorithms.EngineSettings;
import dev.varve.algorithms.LocalEngine;
import dev.varve.algorithms.library.Algorithms;
import dev.varve.schemas.Snapshots;
import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Runs and times Varve on one workload. */
final class Trial {
    final Workload workload;
    final Snapshots snapshots;
    /** Where searches start: the vertex with the most out-edges in the first snapshot that has a thousand edges. */
    final String source;

    private final Bench bench;

    /**
     * The median times of several fresh processes with {@code --top 10}.
     *
     * @param rows the last process's output
     */
    record Timed(double whole, double load, double compute, double peakGigabytes, List<String> rows) {
        /** Returns another run, if its values agree with this one's. Ids are not compared, since rounding may order near ties differently. */
        Timed checked(Timed other) {
            Bench.require(!rows.isEmpty() && rows.size() == other.rows.size(), "the numbers of rows differ");
            for (int i = 0; i < rows.size(); i++) {
                String value = rows.get(i).split(",", -1)[2];
                String otherValue = other.rows.get(i).split(",", -1)[2];
                Bench.require(
                        value.equals(otherValue)
                                || Task.PAGERANK.agrees(Double.parseDouble(value), Double.parseDouble(otherValue)),
                        rows.get(i) + " differs from " + other.rows.get(i));
            }
            return other;
        }
    }

    Trial(Bench bench, Workload workload) {
        this.bench = bench;
        this.workload = workload;
        snapshots = workload.snapshots(bench);
        NumberedGraph graph = Store.at(workload.store()).latest().numbered();
        int[] degrees = new int[graph.vertexCount()];
        for (int i = 0; i < snapshots.size() && Arrays.stream(degrees).sum() < 1000; i++) {
            Arrays.fill(degrees, 0);
            graph.scan(snapshots.batch(i, 1)).scan(Region.ALL, (src, dst, label, lanes, weight) -> degrees[src]++);
        }
        source = graph.id(IntStream.range(0, degrees.length)
                .reduce(0, (best, vertex) -> degrees[vertex] > degrees[best] ? vertex : best));
    }

    Timed time(Task task, int repeats, Object... flags) {
        return time(bench, task, workload, repeats, flags);
    }

    /** Times a task with another launcher or another workload. */
    Timed time(Bench runner, Task task, Workload other, int repeats, Object... flags) {
        List<String> parameters = task.parameters(source).entrySet().stream()
                .map(parameter -> "--" + parameter.getKey() + "=" + parameter.getValue())
                .toList();
        return time(
                runner, repeats, task.word(), parameters, "--graph", store(task, other), other.when(), List.of(flags));
    }

    /** @param args the arguments after {@code run} */
    static Timed time(Bench bench, int repeats, Object... args) {
        Path rows = bench.file("top.csv");
        List<Bench.Run> runs = IntStream.range(0, repeats)
                .mapToObj(i -> bench.varve("run", List.of(args), "--top", 10, "--timings", "-", "--output", rows))
                .toList();
        try {
            return new Timed(
                    median(runs, Bench.Run::seconds),
                    median(runs, run -> timing(run, "load_s")),
                    median(runs, run -> timing(run, "compute_s")),
                    runs.stream().mapToDouble(Bench.Run::peakGigabytes).max().orElseThrow(),
                    Files.readAllLines(rows).stream().skip(1).toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    AlgorithmRequest request(Task task) {
        StoreView graph = Store.at(store(task, workload)).latest();
        return Algorithms.named(task.word()).request(graph, task.parameters(source), snapshots);
    }

    /** Runs all snapshots as the command does, and returns all values at the given times. NaN means no row. */
    Map<Long, double[]> answers(Task task, Set<Long> times) {
        AlgorithmRequest request = request(task);
        Map<Long, double[]> answers = new HashMap<>();
        try (Engine engine =
                new LocalEngine(new EngineSettings(Runtime.getRuntime().availableProcessors(), 0, true))) {
            engine.run(request, (time, converged) -> {
                if (!times.contains(time)) {
                    return (vertex, value) -> {};
                }
                double[] values = new double[request.graph().numbered().vertexCount()];
                Arrays.fill(values, Double.NaN);
                answers.put(time, values);
                return (vertex, value) -> values[vertex] = value[0];
            });
        }
        return answers;
    }

    /** @throws IllegalStateException unless the timed command's rows are among the answers */
    void requireAgreement(Task task, Timed timed, Map<Long, double[]> answers) {
        StoreView graph = Store.at(workload.store()).latest();
        int checked = 0;
        for (String row : timed.rows) {
            String[] cells = row.split(",", -1);
            double[] expected = answers.get(graph.timeScale().parse(cells[0]));
            if (expected != null) {
                double value = task == Task.WCC ? graph.numbered().vertex(cells[2]) : Double.parseDouble(cells[2]);
                Bench.require(
                        task.agrees(value, expected[graph.numbered().vertex(cells[1])]), "the command gave " + row);
                checked++;
            }
        }
        Bench.require(checked > 0, "the command gave no rows to check");
    }

    private static Path store(Task task, Workload workload) {
        return task == Task.SSSP ? workload.weighted() : workload.store();
    }

    static double timing(Bench.Run run, String key) {
        return Double.parseDouble(run.lines().get(0).replaceFirst(".*\"" + key + "\":([^,]+),.*", "$1"));
    }

    private static double median(List<Bench.Run> runs, ToDoubleFunction<Bench.Run> figure) {
        return Bench.median(runs.stream().mapToDouble(figure));
    }
}
