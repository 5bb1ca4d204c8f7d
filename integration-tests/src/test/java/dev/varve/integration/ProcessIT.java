package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.testkit.Await;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own can show. */
@Timeout(180)
@Tag("extended")
class ProcessIT {
    @TempDir
    Path folder;

    @Test
    void aFileLargerThanTheHeapLoadsAlthoughEveryIdIsNew() throws Exception {
        Path file = folder.resolve("large.txt");
        try (Writer out = Files.newBufferedWriter(file)) {
            for (int i = 0; i < 900_000; i++) {
                out.write(new UUID(i * 7919L, i) + " " + new UUID(i, -1) + " " + i + "\n");
            }
        }
        assertThat(Files.size(file)).isGreaterThan(64 << 20);
        Varve.finish(Varve.process(List.of("-Xmx48m"), "import", file, "--graph", folder.resolve("g")))
                .rows();
        assertThat(Varve.run("stats", "--graph", folder.resolve("g")).rows()).containsExactly("899999,1800000,900000");
        Varve.Outcome starved =
                Varve.finish(Varve.process(List.of("-Xmx48m"), "run", "pagerank", "--graph", folder.resolve("g")));
        assertThat(starved.exit()).isEqualTo(1);
        assertThat(starved.out())
                .contains("1,800,000 vertices", "VARVE_OPTS=-Xmx", "--cluster")
                .hasLineCount(1);
    }

    @Test
    void aKilledImportLeavesTheGraphAsItWasAndTheNextClearsItsFiles() throws Exception {
        Path graph = folder.resolve("g");
        Varve.piping("a b 1\n", "import", "-", "--graph", graph).rows();
        Process importing = Varve.process(List.of("-Xmx48m"), "import", "-", "--graph", graph)
                .start();
        Writer input = new BufferedWriter(new OutputStreamWriter(importing.getOutputStream(), UTF_8));
        for (int i = 0; i < 400_000; i++) {
            input.write("x" + i + " y" + i + " 2\n");
        }
        importing.destroyForcibly().waitFor();
        assertThat(graph.resolve("tmp")).isDirectoryRecursivelyContaining(path -> path.endsWith("1"));
        assertThat(Varve.run("stats", "--graph", graph).rows()).containsExactly("1,2,1");
        assertThat(Varve.piping("b c 3\n", "import", "-", "--graph", graph).err())
                .contains("commit 2");
        assertThat(graph.resolve("tmp")).isEmptyDirectory();
    }

    /** Decoded, these activities take over 200 MB. */
    @Test
    void compactionHandlesMoreThanTheHeapAndMayBeKilled() throws Exception {
        Path graph = fourMillionEdges(folder);
        Object[] stats = {"stats", "--graph", graph, "--snapshots", 5};
        List<String> right = Varve.run(stats).rows();
        ProcessBuilder compact = Varve.process(
                List.of("-Xmx128m", "-Djava.io.tmpdir=" + folder),
                "compact",
                "--graph",
                graph,
                "--parallelism",
                1,
                "--retain",
                "0s");
        Process killed = compact.start();
        Await.until(() -> graph.resolve("segments").toFile().list().length > 1 || !killed.isAlive());
        killed.destroyForcibly().waitFor();
        assertThat(Varve.run(stats).rows()).isEqualTo(right);
        assertThat(Varve.finish(compact).out()).contains("4,000,000 activities in 1 group");
        assertThat(Varve.run(stats).rows()).isEqualTo(right);
        assertThat(Varve.run("verify", "--graph", graph).exit()).isZero();
    }

    /** The first snapshot fits, and the others do not. */
    @Test
    void edgesThatOutgrowTheHeapAreStreamedFromTheStore() throws Exception {
        Path graph = fourMillionEdges(folder);
        for (String algorithm : List.of("pagerank --iterations 2 --precision double", "wcc", "bfs --source 7")) {
            Object[] command = Stream.concat(
                            Stream.of(("run " + algorithm
                                            + " --vertex 1 --vertex 4321 --at 100000 --at 3000000 --at 4000000 --graph")
                                    .split(" ")),
                            Stream.of(graph))
                    .toArray();
            Varve.Outcome streamed = Varve.finish(Varve.process(List.of("-Xmx56m"), command));
            assertThat(streamed.out()).containsOnlyOnce("each round reads them from the store");
            String rows = streamed.out().replaceFirst("The edges do not fit.*\n", "");
            assertThat(rounded(new Varve.Outcome(streamed.exit(), rows, "")))
                    .hasSizeGreaterThan(3)
                    .isEqualTo(rounded(Varve.run(command)));
        }
    }

    @Test
    void theLocalEngineLoadsNoneOfFlinkAndFallsBackToTheScalarKernel() throws Exception {
        Path file = Files.writeString(folder.resolve("edges.txt"), "a b 1\n");
        Path timings = folder.resolve("t.json");
        Varve.Outcome outcome = Varve.finish(
                Varve.process(List.of("-verbose:class"), "run", "pagerank", "--graph", file, "--timings", timings));
        assertThat(outcome.out())
                .contains("1,b,0.649", "dev.varve.algorithms.LocalEngine")
                .doesNotContain(" org.apache.flink.");
        assertThat(timings).content().contains("\"kernel\":\"scalar\"");
    }

    @Test
    void manySnapshotsRunInASmallHeap() throws Exception {
        Path graph = folder.resolve("g");
        Varve.piping(
                        Varve.run("generate", "rmat", "--scale", 17, "--edges", 300_000)
                                .out(),
                        "import",
                        "-",
                        "--graph",
                        graph)
                .rows();
        Object[] command = {
            "run", "pagerank", "--iterations", 2, "--graph", graph, "--snapshots", 70, "--top", 1, "--kernel", "scalar"
        };
        List<String> right = rounded(Varve.run(command));
        assertThat(rounded(Varve.finish(Varve.process(List.of("-Xmx48m"), command))))
                .hasSize(70)
                .isEqualTo(right);
        Object[] tooLarge =
                Stream.concat(Stream.of(command), Stream.of("--batch-size", 64)).toArray();
        assertThat(rounded(Varve.finish(Varve.process(List.of("-Xmx48m"), tooLarge))))
                .isEqualTo(right);
    }

    static Path fourMillionEdges(Path folder) {
        Path graph = folder.resolve("g");
        Random random = new Random(1);
        try (StoreImport adding = Store.at(graph).startImport(true)) {
            IntStream.range(0, 4_000_000)
                    .forEach(i -> adding.add(
                            Activity.edge(i, Op.ADD_EDGE, "" + random.nextInt(50_000), "" + random.nextInt(50_000))));
            adding.commit(TimeScale.TICKS);
        }
        return graph;
    }

    /** The size of a batch sets the order of sums, and so the last digit of a rank. */
    private static List<String> rounded(Varve.Outcome ranks) {
        return ranks.rows().stream()
                .map(row -> row.split(","))
                .map(cells -> cells[0] + " " + cells[1] + " " + new BigDecimal(cells[2]).round(new MathContext(12)))
                .toList();
    }
}
