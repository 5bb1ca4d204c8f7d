package dev.varve.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/**
 * The GAP suite's binaries (Beamer, Asanović and Patterson 2015), each timed by its best trial. They print only
 * summaries, so only summaries are compared.
 */
record GapPeer(Bench bench, Path folder) implements Peer {
    /** Bucket widths to try, for skewed graphs and for roads. */
    private static final List<Integer> DELTAS = List.of(1, 4, 32, 256, 2048);

    @Override
    public String name() {
        return "GAP";
    }

    @Override
    public Map<String, Double> run(Sample sample, Map<Task, double[]> expected) throws IOException {
        // GAP infers the vertex count from the highest id and drops self-loops, so a loop on the last vertex sets it.
        Path text = Files.copy(sample.text(), bench.file("gap.wel"), StandardCopyOption.REPLACE_EXISTING);
        int last = sample.vertices().length - 1;
        Files.writeString(text, last + " " + last + " 1\n", StandardOpenOption.APPEND);
        Path plain = bench.file("gap.sg");
        Path weighted = bench.file("gap.wsg");
        Map<String, Double> seconds = new HashMap<>();
        seconds.put(BUILD, minimum(gap("converter", text, "-b", plain), "Build Time: +(.*)"));
        gap("converter", text, "-w", "-b", weighted);

        List<String> ranks = gap("pr_spmv", plain, "-a", "-n3", "-t0", "-i" + Task.ROUNDS);
        requireSameLeader(ranks, requireNonNull(expected.get(Task.PAGERANK)));
        seconds.put(Task.PAGERANK.word(), bestTrial(ranks));
        List<String> components = gap("cc", plain, "-a", "-n5");
        long count = Arrays.stream(expected.get(Task.WCC)).distinct().count();
        Bench.require(
                (long) minimum(components, "There are (.*) components") == count,
                "GAP finds a different number of components");
        seconds.put(Task.WCC.word(), bestTrial(components));

        long reached =
                Arrays.stream(expected.get(Task.BFS)).filter(Double::isFinite).count();
        List<String> hops = gap("bfs", plain, "-a", "-n5", "-r" + sample.source());
        Bench.require(
                (long) minimum(hops, "BFS Tree has (\\d+) .*") == reached,
                "GAP's BFS reaches a different number of vertices");
        seconds.put(Task.BFS.word(), bestTrial(hops));
        for (int delta : DELTAS) {
            List<String> paths = gap("sssp", weighted, "-a", "-n3", "-r" + sample.source(), "-d" + delta);
            Bench.require(
                    (long) minimum(paths, "SSSP Tree reaches (\\d+) .*") == reached,
                    "GAP's SSSP reaches a different number of vertices");
            seconds.merge(Task.SSSP.word(), bestTrial(paths), Math::min);
        }
        return seconds;
    }

    /** GAP loses the rank of sinks and has no self-loops, so its ranks are only roughly proportional to Varve's. */
    private static void requireSameLeader(List<String> output, double[] expected) {
        int leader = (int) figures(output, "(\\d+):.*").findFirst().orElseThrow();
        Bench.require(
                expected[leader] > 0.95 * Arrays.stream(expected).max().orElseThrow(),
                "GAP ranks another vertex first");
    }

    private List<String> gap(String program, Path graph, Object... flags) {
        return bench.run(List.of(folder.resolve(program).toString()), "-f", graph, List.of(flags))
                .lines();
    }

    private static double bestTrial(List<String> output) {
        return minimum(output, "Trial Time: +(.*)");
    }

    private static double minimum(List<String> output, String line) {
        return figures(output, line).min().orElseThrow();
    }

    private static DoubleStream figures(List<String> output, String line) {
        return output.stream()
                .map(Pattern.compile(line)::matcher)
                .filter(Matcher::matches)
                .mapToDouble(found -> Double.parseDouble(found.group(1)));
    }
}
