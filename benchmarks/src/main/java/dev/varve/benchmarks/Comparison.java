package dev.varve.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Varve's times and its peers' on one workload, with their answers checked against each other. */
final class Comparison {
    final Trial trial;
    final Map<Task, Trial.Timed> local = new EnumMap<>(Task.class);
    final Map<Task, Trial.Timed> flink = new EnumMap<>(Task.class);

    /** The peers' times by peer and task, scaled up to all snapshots. */
    private final Map<List<String>, Double> seconds = new HashMap<>();

    /**
     * @param quick peers that run on three snapshots, the middle ones of each third
     * @param slow peers that run on the middle snapshot alone
     */
    Comparison(Bench bench, Workload workload, int repeats, List<Peer> quick, List<Peer> slow) throws IOException {
        trial = new Trial(bench, workload);
        int count = trial.snapshots.size();
        List<Integer> sampled = List.of(count / 6, count / 2, count * 5 / 6);
        Map<Task, Map<Long, double[]>> answers = new EnumMap<>(Task.class);
        for (Task task : Task.values()) {
            Map<Long, double[]> byTime = trial.answers(
                    task, sampled.stream().map(trial.snapshots::time).collect(Collectors.toSet()));
            answers.put(task, byTime);
        }
        Bench.settle();
        answers.forEach((task, byTime) -> {
            local.put(task, trial.time(task, repeats));
            trial.requireAgreement(task, local(task), byTime);
            if (task != Task.BFS && slow.stream().anyMatch(peer -> peer.name().equals(PeerBenchmark.GELLY))) {
                Trial.Timed timed = trial.time(task, Math.max(1, repeats - 2), "--engine", "flink");
                trial.requireAgreement(task, timed, byTime);
                flink.put(task, timed);
            }
        });
        for (int index : sampled) {
            Sample sample = Sample.write(bench, trial, index);
            Map<Task, double[]> expected = new EnumMap<>(Task.class);
            answers.forEach((task, byTime) ->
                    expected.put(task, sample.renumbered(task, requireNonNull(byTime.get(sample.time())))));
            Bench.settle();
            run(quick, sample, expected, (double) count / sampled.size());
            run(index == count / 2 ? slow : List.of(), sample, expected, count);
        }
    }

    Trial.Timed local(Task task) {
        return requireNonNull(local.get(task));
    }

    /** NaN if the peer did not run the task. */
    double seconds(String peer, String task) {
        return seconds.getOrDefault(List.of(peer, task), Double.NaN);
    }

    private void run(List<Peer> peers, Sample sample, Map<Task, double[]> expected, double scale) throws IOException {
        for (Peer peer : peers) {
            peer.run(sample, expected)
                    .forEach(
                            (task, elapsed) -> seconds.merge(List.of(peer.name(), task), elapsed * scale, Double::sum));
        }
    }
}
