package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandIT {
    private static final String CALLS = """
            time,src,dst,label,weight
            2024-01-15,@ann,bob,,2
            2024-02-10,bob,cy,pays,0.5
            2024-03-05T06:00,cy,bob,,
            """;

    @TempDir
    Path folder;

    private Path graph;

    @BeforeEach
    void importCalls() {
        graph = folder.resolve("g");
        Varve.Outcome imported = Varve.piping(CALLS, "import", "-", "--graph", graph);
        assertThat(imported.rows()).isEmpty();
        assertThat(imported.err()).contains("Imported 3 activities", "commit 1", "times are dates");
    }

    @Test
    void infoDescribesTheGraph() {
        assertThat(Varve.run("info", "--graph", graph).out())
                .matches(
                        "format_version,commit,directed,activities,first,last,bytes,disk_bytes,disk_files\n2,1,true,3,2024-01-15T00:00:00Z,2024-03-05T06:00:00Z,\\d+,\\d+,3\n");
    }

    @Test
    void everyStepsOnCalendarBoundariesAndKeepsTheEnd() {
        assertThat(Varve.run("stats", "--graph", graph, "--every", "1mo").rows())
                .containsExactly("2024-02-01T00:00:00Z,2,1", "2024-03-01T00:00:00Z,3,2", "2024-03-05T06:00:00Z,3,3");
        assertThat(Varve.run(
                                "stats",
                                "--graph",
                                graph,
                                "--every",
                                "1mo",
                                "--from",
                                "2023-12-20",
                                "--to",
                                "2024-02-10",
                                "--window",
                                "7d")
                        .rows())
                .containsExactly("2023-12-20T00:00:00Z,0,0", "2024-01-20T00:00:00Z,2,1", "2024-02-10T00:00:00Z,2,1");
    }

    @Test
    void exportNarrowsByLabelAndGuardsFormulas() {
        assertThat(Varve.run("export", "--graph", graph, "--label", "pays").rows())
                .containsExactly("2024-03-05T06:00:00Z,bob,cy,pays,0.5");
        Varve.Outcome guarded = Varve.run("export", "--graph", graph, "--at", "2024-01-15");
        assertThat(guarded.rows()).containsExactly("2024-01-15T00:00:00Z,'@ann,bob,,2");
        assertThat(guarded.err()).contains("--raw");
    }

    @ParameterizedTest
    @ValueSource(strings = {"local", "flink"})
    void runSelectsTopAndVerticesAndWritesTimings(String engine) throws IOException {
        Path timings = folder.resolve("t.json");
        assertThat(Varve.run("run", "pagerank", "--graph", graph, "--top", 2, "--engine", engine, "--timings", timings)
                        .rows())
                .extracting(row -> row.split(",")[1])
                .containsExactly("bob", "cy");
        assertThat(Files.readString(timings))
                .matches(
                        "\\{\"load_s\":[\\d.E-]+,\"compute_s\":[\\d.E-]+,\"write_s\":[\\d.E-]+,\"kernel\":\"vector\"}\n");
        assertThat(Varve.run(
                                "run",
                                "sssp",
                                "--source",
                                "@ann",
                                "--vertex",
                                "cy",
                                "--snapshots",
                                2,
                                "--graph",
                                graph,
                                "--engine",
                                engine,
                                "--format",
                                "jsonl")
                        .out())
                .isEqualTo("{\"as_of\":\"2024-03-05T06:00:00Z\",\"vertex\":\"cy\",\"distance\":2.5}\n");
        assertThat(Varve.run("run", "pagerank", "--graph", graph, "--max-iterations", 2, "--engine", engine)
                        .err())
                .contains("did not converge in 1 snapshot (2024-03-05T06:00:00Z)");
    }

    @Test
    void weightedIsASwitch() {
        String edges = "src,dst,weight\na,b,3\na,c,1\n";
        assertThat(Varve.piping(
                                edges,
                                "run",
                                "pagerank",
                                "--graph",
                                "-",
                                "--weighted",
                                "--iterations",
                                1,
                                "--damping",
                                1,
                                "--vertex",
                                "b")
                        .rows())
                .singleElement()
                .asString()
                .startsWith("0,b,0.472222");
        assertThat(Varve.piping(
                                edges,
                                "run",
                                "pagerank",
                                "--graph",
                                "-",
                                "--iterations",
                                1,
                                "--damping",
                                1,
                                "--vertex",
                                "b")
                        .rows())
                .singleElement()
                .asString()
                .startsWith("0,b,0.388888");
    }

    @Test
    void anEdgeFileServesAsAGraphAndCountersPrintAsNumbers() throws IOException {
        Path file = Files.writeString(folder.resolve("edges.txt"), "1 2 -3\n2 3 14\n");
        assertThat(Varve.run("stats", "--graph", file, "--every", 10).rows())
                .containsExactly("0,2,1", "10,2,1", "14,3,2");
        assertThat(Varve.run("run", "wcc", "--graph", file, "--at", -3).rows()).containsExactly("-3,1,1", "-3,2,1");
    }

    @Test
    void aVertexFileAddsVerticesAtTheEarliestTime() throws IOException {
        Path ids = Files.writeString(folder.resolve("ids"), "alone\na\n");
        Varve.piping(
                        "a b 50\nb a 40\n",
                        "import",
                        "-",
                        "--vertices",
                        ids,
                        "--undirected",
                        "--graph",
                        folder.resolve("u"))
                .rows();
        assertThat(Varve.run("stats", "--graph", folder.resolve("u"), "--at", 39, "--at", 40, "--at", 50)
                        .rows())
                .containsExactly("39,0,0", "40,3,1", "50,3,1");
    }

    @Test
    void aBadRowCommitsNothingUnlessItIsSkipped() throws IOException {
        Path file = Files.writeString(folder.resolve("more.csv"), "src,dst,time\nx,y,2024-04-01\ny,z,soon\n");
        Varve.Outcome refused = Varve.run("import", file, "--graph", graph);
        assertThat(refused.exit()).isEqualTo(2);
        assertThat(refused.err())
                .startsWith("varve: " + file + ", line 3: 'soon' is not a time")
                .hasLineCount(1);
        assertThat(Varve.run("import", file, "--graph", folder.resolve("new")).exit())
                .isEqualTo(2);
        assertThat(folder.resolve("new")).doesNotExist();
        assertThat(Varve.run("import", file, "--graph", graph, "--skip-bad-rows")
                        .err())
                .contains("1 activity", "commit 2", "skipped 1 bad row");
        assertThat(Varve.run("stats", "--graph", graph, "--commit", 1).rows())
                .containsExactly("2024-03-05T06:00:00Z,3,3");
    }

    @Test
    void aFailedRunLeavesTheOutputFileAsItWas() throws IOException {
        Path output = Files.writeString(folder.resolve("out.csv"), "earlier");
        assertThat(Varve.piping(
                                "src,dst,weight\na,b,-1\n",
                                "run",
                                "sssp",
                                "--source",
                                "a",
                                "--graph",
                                "-",
                                "--output",
                                output)
                        .exit())
                .isEqualTo(2);
        assertThat(output).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("g", "out.csv");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "run bfs --source nobody | never had a vertex 'nobody'",
                "run wcc --vertex 7 | never had a vertex '7'",
                "run sssp | needs --source",
                "run pagerankk | use one of pagerank, wcc",
                "run wcc --top 0 | 1 or more",
                "run wcc --engine spark | --engine",
                "run wcc --parallelism 0 | 1 to 256",
                "stats --every 1ms | limit is 100,000",
                "stats --snapshots 999999999999 | limit is 100,000",
                "stats --every 7 | not a duration",
                "stats --at never | not a time",
                "stats --at 2024-01-01 --every 1d | only one",
                "stats --to 2024-01-01 | use --at",
                "stats --label nope | labelled 'nope'",
                "stats --snapshots 2 --from 2030-01-01 | ends before it starts",
                "stats --commit 9 | newest is 1",
                "stats --evry 1d | did you mean --every",
                "import missing.csv | missing.csv does not exist",
                "import - | no activities",
                "import - --undirected | is directed",
                "import - --timezone Mars | give a time zone like",
                "export --output /no/such/folder/x | cannot write"
            })
    void aMistakeGetsExitTwoAndOneSentence(String command, String advice) {
        Varve.assertRefused(command, graph, advice);
    }

    @Test
    void aDamagedStoreGetsExitOneAndTheFilesName() throws IOException {
        Path segment = graph.resolve("segments").toFile().listFiles()[0].toPath();
        Files.write(segment, new byte[1], StandardOpenOption.APPEND);
        Varve.Outcome outcome = Varve.run("stats", "--graph", graph);
        assertThat(outcome.exit()).isEqualTo(1);
        assertThat(outcome.err()).contains(segment.toString()).hasLineCount(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "import",
                "info",
                "stats",
                "export",
                "run",
                "run bfs",
                "query",
                "query path",
                "compact",
                "verify",
                "clone",
                "ingest",
                "produce",
                "generate",
                "generate rmat"
            })
    void helpShowsExamples(String command) {
        Varve.Outcome help = Varve.run((Object[]) (command + " --help").split(" "));
        assertThat(help.exit()).isZero();
        assertThat(help.out()).contains("Examples:\n  varve " + command);
    }

    @Test
    void generatedHistoriesAreSeededAndImportWithNoFlags() {
        String rmat = Varve.run("generate", "rmat", "--scale", 8).out();
        assertThat(rmat)
                .isEqualTo(Varve.run("generate", "rmat", "--scale", 8).out())
                .isNotEqualTo(
                        Varve.run("generate", "rmat", "--scale", 8, "--seed", 2).out());
        assertThat(rmat.lines().filter(line -> line.contains("add_edge"))).hasSize(4096);
        assertThat(rmat.lines().filter(line -> line.contains("remove_edge"))).hasSizeBetween(350, 470);
        assertThat(Varve.piping(
                                Varve.run("generate", "tree").out(),
                                "run",
                                "bfs",
                                "--source",
                                1,
                                "--vertex",
                                1023,
                                "--graph",
                                "-")
                        .rows())
                .singleElement()
                .asString()
                .endsWith(",1023,9");
        assertThat(Varve.piping(
                                Varve.run("generate", "social").out(),
                                "run",
                                "pagerank",
                                "--window",
                                "3mo",
                                "--top",
                                1,
                                "--graph",
                                "-")
                        .rows())
                .singleElement()
                .asString()
                .contains(",zoe,");
    }
}
