package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.state.internal.store.StoreView;
import dev.varve.state.query.GraphQueries;
import dev.varve.testkit.Histories;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

/** The columns and messages of the queries, of compaction and of exports. The answers are tested in the store's module. */
class QueryCommandIT {
    private static final String HISTORY = """
            {"time": 1, "src": "a", "dst": "b", "weight": 2, "properties": {"via": "card"}}
            {"time": 2, "src": "b", "dst": "<c>&\\u0001", "label": "pays"}
            {"time": 3, "op": "update_vertex", "src": "b", "properties": {"age": 7}}
            {"time": 4, "src": "a", "dst": "b", "weight": 3}
            {"time": 6, "op": "remove_edge", "src": "a", "dst": "b"}
            """;

    @TempDir
    static Path folder;

    private static Path graph;

    @BeforeAll
    static void importAndCompact() {
        graph = folder.resolve("g");
        Varve.piping(HISTORY, "import", "-", "--graph", graph).rows();
        assertThat(Varve.run("compact", "--graph", graph, "--retain", "0s").err())
                .contains("Commit 2 has 5 activities in 1 group", "Deleted 1 old commit");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "vertex --vertex b --at 0 --at 3 | as_of,vertex,exists,properties,labels/0,b,false,,/3,b,true,{age:7},[]",
                "edge --src a --dst b --at 4 --at 6 | as_of,src,dst,label,exists,weight,properties/4,a,b,,true,3,{via:card}/6,a,b,,false,,",
                "find --property age=7.0 | as_of,vertex,properties,labels/6,b,{age:7},[]",
                "find --edges --property via=card --at 1 | as_of,src,dst,label,weight,properties/1,a,b,,2,{via:card}",
                "history --src a --dst b --from 2 | time,op,src,dst,label,weight,properties,seq/4,add_edge,a,b,,3,{},0/6,remove_edge,a,b,,,{},0",
                "changes --from 3 --to 3 | time,op,src,dst,label,weight,properties,seq/3,update_vertex,b,,,,{age:7},0",
                "diff --from 4 --to 2 | as_of,change,kind,src,dst,label,weight_before,weight_after,properties_before,properties_after,labels_before,labels_after/2,changed,edge,a,b,,3,2,{via:card},{via:card},,/2,changed,vertex,b,,,,,{age:7},{},[],[]",
                "churn --top 1 | as_of,kind,src,dst,label,activities/6,vertex,b,,,5/6,edge,a,b,,3",
                "churn --top 1 --every 3 --window 3 | as_of,kind,src,dst,label,activities/3,vertex,b,,,3/3,edge,a,b,,1/6,vertex,a,,,2/6,edge,a,b,,2",
                "history --vertex a --at 1 --at 2 --at 6 --window 2 | time,op,src,dst,label,weight,properties,seq/1,add_edge,a,b,,2,{via:card},0/6,remove_edge,a,b,,,{},0",
                "diff --at 4 --at 5 --at 6 | as_of,change,kind,src,dst,label,weight_before,weight_after,properties_before,properties_after,labels_before,labels_after/6,removed,edge,a,b,,3,,{via:card},,,",
                "interactions --min 2 | as_of,src,dst,additions/6,a,b,2",
                "neighbors --vertex b --direction in --every 3 | as_of,vertex,hops/3,a,1",
                "egonet --vertex a --at 2 | as_of,src,dst,label,weight/2,a,b,,2",
                "path --source a --target b --at 5 --at 6 | as_of,hops,path/5,1,[a,b]",
                "distance --source a --target b --from 0 --window 2 | as_of,hops/0,/1,1/3,/4,1/6,",
                "reachable --source a --target b --to 5 --window 2 | from,until/1,3/4,"
            })
    void printsItsColumns(String query, String table) {
        Varve.Outcome outcome =
                Varve.run(Stream.concat(Stream.of(("query " + query).split(" ")), Stream.of("--graph", graph))
                        .toArray());
        assertThat(outcome.out().replace("\"", "").strip().replace('\n', '/'))
                .as(outcome.err())
                .isEqualTo(table);
    }

    @Test
    void jsonLinesNestPropertiesAndExplainSaysWhatWasRead() {
        Varve.Outcome outcome =
                Varve.run("query", "vertex", "--vertex", "b", "--graph", graph, "--format", "jsonl", "--explain");
        assertThat(outcome.out())
                .isEqualTo("{\"as_of\":6,\"vertex\":\"b\",\"exists\":true,\"properties\":{\"age\":7},\"labels\":[]}\n");
        assertThat(outcome.err())
                .containsPattern("Read [\\d,]+ of commit 2's [\\d,]+ bytes")
                .containsPattern("group 1, by vertex: \\d+ of \\d+ blocks, [\\d,]+ bytes");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "query neighbors --vertex z | never had a vertex",
                "query neighbors --vertex a --hops -1 | 0 or more",
                "query history | either --vertex",
                "query find --property age | KEY=VALUE",
                "query changes --from 5 --to 1 | ends before",
                "query nope | use one of vertex",
                "stats --format gexf | only export",
                "export --format graphml --every 2 | one snapshot",
                "export --activities --at 1 | whole log",
                "compact --redundancy -1 | from 0",
                "stats --commit 1 | has expired"
            })
    void aMistakeGetsExitTwoAndOneSentence(String command, String advice) {
        Varve.assertRefused(command, graph, advice);
    }

    @Test
    void graphMlAndGexfAreWellFormedAndKeepIdsAsText() throws Exception {
        Document graphMl = xml(Varve.run("export", "--graph", graph, "--at", 4, "--format", "graphml")
                .out());
        assertThat(
                        text(
                                graphMl,
                                "concat(count(//node), ' ', //edge[2]/@target, ' ', //edge[1]/data[@key='weight'], ' ', //key[@attr.name='age']/@attr.type)"))
                .isEqualTo("3 <c>&\\" + "u0001 3.0 long");
        Path file = folder.resolve("all.gexf");
        Varve.run("export", "--graph", graph, "--at", 1, "--at", 4, "--at", 6, "--output", file)
                .rows();
        assertThat(
                        text(
                                xml(Files.readString(file)),
                                "concat(//graph/@mode, count(//edge[1]/spells/spell), //edge[1]//attvalue[@for='weight'][@timestamp='4']/@value)"))
                .isEqualTo("dynamic23.0");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theLogImportsBackToAnEqualGraph(boolean directed) {
        Store original = Store.at(folder.resolve("original" + directed));
        for (int seed = 0; seed < 2; seed++) {
            try (StoreImport adding = original.startImport(directed)) {
                Histories.random(seed, 1500, 12).forEach(adding::add);
                adding.commit(TimeScale.DATES);
            }
        }
        Path again = folder.resolve("again" + directed);
        Varve.piping(
                        Varve.run("export", "--activities", "--graph", original).out(),
                        "import",
                        "-",
                        "--graph",
                        again,
                        "--undirected=" + !directed)
                .rows();
        Function<StoreView, List<Object>> contents = view -> {
            List<Object> all = new ArrayList<>(List.of(view.activities()));
            GraphQueries.of(view).vertices(Snapshots.evenly(121, -30_000, 90_000), all::add);
            GraphQueries.of(view).edges(Snapshots.evenly(121, -30_000, 90_000), all::add);
            return all;
        };
        assertThat(contents.apply(Store.at(again).latest())).isEqualTo(contents.apply(original.latest()));
    }

    @Test
    void verifyNamesTheDamagedFileOfAClone() throws IOException {
        Path copy = folder.resolve("copy");
        assertThat(Varve.run("clone", "--graph", graph, "--at", 3, copy).err()).contains("Copied 3 activities");
        assertThat(Varve.run("verify", "--graph", copy).exit()).isZero();
        Path segment = copy.resolve("segments").toFile().listFiles()[0].toPath();
        Files.delete(segment);
        Varve.Outcome outcome = Varve.run("verify", "--graph", copy);
        assertThat(outcome.exit()).isEqualTo(1);
        assertThat(outcome.err()).contains(segment.toString()).hasLineCount(1);
    }

    private static Document xml(String text) throws Exception {
        return DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(text.getBytes(UTF_8)));
    }

    private static String text(Document document, String path) throws Exception {
        return XPathFactory.newDefaultInstance().newXPath().evaluate(path, document);
    }
}
