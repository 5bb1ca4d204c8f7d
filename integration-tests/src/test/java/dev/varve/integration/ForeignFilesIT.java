package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.testkit.Histories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What only the whole command shows about files that were not made for Varve. */
class ForeignFilesIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"graphml,true,1", "graphml,false,1", "gexf,true,1", "gexf,true,12", "gexf,false,12"})
    void anExportGivesItsSnapshotsBack(String format, boolean directed, int count) throws IOException {
        List<Activity> history = new ArrayList<>(Histories.random(count, 400, 14));
        history.add(Activity.edge(0, Op.ADD_EDGE, "tab\tand\\u0009", "x")
                .withProperties(Map.of("time", "2020-01-01", "weight", 7L, "op", "y")));
        try (StoreImport adding = Store.at(folder.resolve("a")).startImport(directed)) {
            history.forEach(adding::add);
            adding.commit(TimeScale.MILLIS);
        }
        List<Object> when = count == 1
                ? List.of("--at", 50_000)
                : List.of("--snapshots", count, "--from", -90_000, "--to", 80_000, "--window", "40s");
        Path file = folder.resolve("g." + format);
        run("export", "a", when, "--output", file).rows();
        Varve.Outcome imported = Varve.run("import", file, "--graph", folder.resolve("b"));
        assertThat(imported.exit()).as(imported.err()).isZero();

        List<Object> times = run("stats", "a", when).rows().stream()
                .<Object>map(row -> "--at=" + row.substring(0, row.indexOf(',')))
                .toList();
        assertThat(Store.at(folder.resolve("b")).latest().directed()).isEqualTo(directed);
        for (List<Object> what : List.of(List.<Object>of(), List.<Object>of("--vertices"))) {
            UnaryOperator<String> plain = row ->
                    (count == 1 ? row.substring(row.indexOf(',')) : row).replaceAll(",(\"\\{.*}\"|\\{})(?=,)", "");
            assertThat(run("export", "b", count == 1 ? List.of() : times, what.toArray()).rows().stream()
                            .map(plain)
                            .toList())
                    .isNotEmpty()
                    .isEqualTo(run("export", "a", when, what.toArray()).rows().stream()
                            .map(plain)
                            .toList());
        }
        if (count == 1) {
            assertThat(run("query", "b", List.of(), "edge", "--src", "tab\tand\\u0009", "--dst", "x")
                            .out()
                            .replace("\"", ""))
                    .contains("{op:y,time:2020-01-01,weight:7}");
        }
    }

    @Test
    void aFolderOfFilesIsAGraphAndTwinPartitionsAreNoRepeats() throws IOException {
        for (String day : List.of("2024-01-01", "2024-01-02")) {
            Files.writeString(
                    Files.createDirectories(folder.resolve("logs/date=" + day)).resolve("p.csv"),
                    "src,dst,weight\na,b,2\n");
        }
        assertThat(run("export", "logs", List.of("--weight-by", "sum")).rows())
                .containsExactly("2024-01-02T00:00:00Z,a,b,,4");
        assertThat(Varve.run("import", folder.resolve("logs"), "--graph", folder.resolve("g"))
                        .err())
                .startsWith("Imported 2 activities");
        assertThat(Varve.run("import", folder.resolve("logs"), "--graph", folder.resolve("g"))
                        .err())
                .startsWith("Nothing was imported");
    }

    @Test
    void repeatedWeightsAreWarnedOfUnlessTheyAreAddedUp() {
        String text = "src,dst,weight\na,b,100\na,b,1\n";
        assertThat(Varve.piping(text, "export", "--graph", "-").err())
                .contains("Warning: edges repeat", "--weight-by sum");
        assertThat(Varve.piping(text, "export", "--graph", "-", "--weight-by", "sum")
                        .err())
                .doesNotContain("Warning");
    }

    @Test
    void anImportIsComparedWithTheGraph() {
        Path graph = folder.resolve("g");
        assertThat(Varve.piping("1 2 2024-01-01\n2 3 2024-01-05\n", "import", "-", "--graph", graph)
                        .err())
                .doesNotContain("Warning");
        assertThat(Varve.piping("1.0 x 1970-01-02\n", "import", "-", "--graph", graph)
                        .err())
                .contains(
                        "Warning: the graph ran from 2024-01-01",
                        "varve revert --commit 2",
                        "Warning: the ids '1.0' and '1'");
    }

    @Test
    void labelledEndsGoWithTheirContactsUnderAView() {
        Varve.piping(
                        "src,dst,time,n\n1,1,1,0\n1,2,2,5\n",
                        "import",
                        "-",
                        "--graph",
                        folder.resolve("g"),
                        "--src-label",
                        "U",
                        "--dst-label",
                        "I")
                .rows();
        assertThat(run("export", "g", List.of("--vertices", "--where", "n > 0")).rows())
                .map(row -> row.replace("\"", ""))
                .containsExactly("2,I:2,{},[I]", "2,U:1,{},[U]");
    }

    private Varve.Outcome run(String command, String graph, List<Object> when, Object... more) {
        return Varve.run(Stream.of(List.of(command), List.of(more), List.of("--graph", folder.resolve(graph)), when)
                .flatMap(List::stream)
                .toArray());
    }
}
