package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.store.Store;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(180)
class ImportCommandIT {
    @TempDir
    Path folder;

    private Path graph;

    @BeforeEach
    void name() {
        graph = folder.resolve("g");
    }

    @Test
    void aDryRunShowsTheReadingAndWritesNothing() throws IOException {
        Varve.Outcome outcome =
                Varve.run("import", file("From;To;Date\na;b;25.03.2024\n"), "--graph", graph, "--dry-run");

        assertThat(outcome.err()).contains("Would import 1 activity", "src='From'", "the day comes first");
        assertThat(outcome.out())
                .isEqualTo("{\"time\":\"2024-03-25T00:00:00Z\",\"op\":\"add_edge\",\"src\":\"a\",\"dst\":\"b\"}\n");
        assertThat(graph).doesNotExist();
    }

    @Test
    void skippedRowsAreSavedSoThatTheyCanBeMendedAndImported() throws IOException {
        Path file = file("from,to,weight\na,b,1\n\"c, d\",e,oops\nf,g,oops\n");
        Varve.assertRefused("import " + file, graph, "line 3");
        assertThat(graph).doesNotExist();

        String summary =
                Varve.run("import", file, "--graph", graph, "--skip-bad-rows").err();
        Path saved = Path.of(summary.replaceFirst("(?s).*skipped 2 bad rows, saved in (\\S+).*", "$1"));
        assertThat(saved).content().contains("# " + file + ", line 4: ");
        Varve.run("import", file(Files.readString(saved).replace("oops", "2")), "--graph", graph)
                .rows();
        assertThat(Varve.run("export", "--graph", graph).rows())
                .containsExactly("0,a,b,,1", "0,f,g,,2", "0,\"c, d\",e,,2");
    }

    @Test
    void aFileThatTheGraphHasHadIsNoticedUnderAnyNameAndAfterCompaction() throws IOException {
        Path first = file("a b 1\n");
        Varve.run("import", first, "--graph", graph).rows();
        Compaction.run(Store.at(graph), GroupSettings.DEFAULTS);
        Varve.run("compact", "--graph", graph, "--retain", "0s").rows();

        Varve.Outcome repeat = Varve.piping("a b 1\n", "import", "-", "--graph", graph);
        assertThat(repeat.exit()).isZero();
        assertThat(repeat.err()).contains("Nothing was imported", "commit 1", "--again");
        Path fresh = file("b c 2\n");
        Varve.assertRefused("import " + fresh + " " + first, graph, first + " was imported already");
        Varve.assertRefused("import " + fresh + " " + fresh, graph, "is the same as");
        assertThat(Store.at(graph).latest().activities()).isEqualTo(1);
        Varve.run("import", first, "--graph", graph, "--again").rows();
        assertThat(Store.at(graph).latest().activities()).isEqualTo(2);
    }

    @Test
    void aSymmetricFileMakesAnUndirectedGraphOrGoesBothWaysInADirectedOne() throws IOException {
        Path symmetric = file("% sym unweighted\n2 1\n");
        assertThat(Varve.run("export", "--graph", symmetric).rows()).containsExactly("0,1,2,,1");
        Varve.assertRefused("import " + symmetric + " " + file("3 4\n"), graph, "--undirected");
        assertThat(Varve.run("import", file("3 4\n"), symmetric, "--graph", graph)
                        .err())
                .contains("both ways");
        assertThat(Varve.run("export", "--graph", graph).rows()).containsExactly("0,1,2,,1", "0,2,1,,1", "0,3,4,,1");
    }

    @Test
    void flagsSettleWhatAFileLeavesOpen() throws IOException {
        Path people = file("badge,age\nb,30\n");
        Varve.assertRefused("import --vertices " + people, graph, "--vertex-id");
        Varve.run(
                        "import",
                        file("src;dst;weight;time;note\na;b;1,234;01/02/2024;x\n"),
                        "--decimal-comma",
                        "--date-order",
                        "dmy",
                        "--ignore",
                        "note",
                        "--vertices",
                        people,
                        "--vertex-id",
                        "badge",
                        "--graph",
                        graph)
                .rows();

        assertThat(Varve.run("query", "changes", "--graph", graph).rows())
                .containsExactly(
                        "2024-02-01T00:00:00Z,add_edge,a,b,,1.234,{},0",
                        "2024-02-01T00:00:00Z,add_vertex,b,,,,\"{\"\"age\"\":30}\",0");
    }

    @Test
    void aStoreMayBeOnAnObjectStore() throws IOException {
        String uri = "objects://bucket" + folder + "/my graph";
        Varve.run("import", file("a b 1\nb c 2\n"), "--graph", uri).rows();
        Varve.run("compact", "--graph", uri, "--retain", "0s").rows();
        Varve.run("clone", "--graph", uri, graph).rows();

        assertThat(Varve.run("verify", "--graph", uri).exit()).isZero();
        assertThat(Varve.run("run", "bfs", "--source", "a", "--graph", uri, "--engine", "flink")
                        .rows())
                .containsExactly("2,a,0", "2,b,1", "2,c,2")
                .isEqualTo(Varve.run("run", "bfs", "--source", "a", "--graph", "file://" + graph)
                        .rows());
    }

    @Test
    void theMachinesLocaleAndTimeZoneChangeNothing() throws Exception {
        Path file = file("ORIGIN;DESTINATION;TIME;WEIGHT\nI;ı;15 APRIL 2024 1:05 PM;1234,5\n");
        Object[] command = {"export", "--graph", file, "--every", "1mo"};
        Varve.Outcome here = Varve.run(command);
        assertThat(here.rows()).containsExactly("2024-04-15T13:05:00Z,I,ı,,1234.5");
        for (String locale : List.of("tr", "fa")) {
            List<String> foreign = List.of(
                    Varve.QUICK_START,
                    "-Duser.language=" + locale,
                    "-Duser.timezone=Pacific/Chatham",
                    "-Dfile.encoding=ISO-8859-9");
            assertThat(Varve.finish(Varve.process(foreign, command)).out()).isEqualTo(here.err() + here.out());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            quoteCharacter = '`',
            value = {
                "`` ~ x ~ has over",
                "`` ~ / ~ expands to",
                "`` ~ a b 1/ ~ expands to",
                "src,dst/ ~ , ~ too long",
                "a b/ ~ `x ` ~ has over",
                "{\"src\": ~ [ ~ has over",
                "[{\"src\": ~ [ ~ nesting",
                "[{\"src\":\" ~ x ~ length",
                "src,dst/\" ~ a,b/ ~ unclosed quote"
            })
    @Tag("extended")
    void aCompressedFileWithoutEndIsRefusedUnderASmallHeap(String start, String piece, String cause) throws Exception {
        Process importing = Varve.process(List.of("-Xmx64m", Varve.QUICK_START), "import", "-", "--dry-run")
                .start();
        byte[] more = piece.replace('/', '\n').repeat(1 << 16).getBytes(UTF_8);
        try (OutputStream in = new GZIPOutputStream(importing.getOutputStream())) {
            in.write(start.replace('/', '\n').getBytes(UTF_8));
            while (importing.isAlive()) {
                in.write(more);
            }
        } catch (IOException hasStoppedReading) {
            assertThat(importing.waitFor()).isEqualTo(2);
        }
        assertThat(new String(importing.getInputStream().readAllBytes(), UTF_8))
                .contains("varve: standard input", cause);
    }

    private Path file(String text) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "", ".csv"), text);
    }
}
