package dev.varve.server;

import static dev.varve.server.Client.G;
import static dev.varve.server.Client.edge;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.queries.catalog.QueryCatalog;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.state.internal.store.Store;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class ApiTest {
    @TempDir
    static Path folder;

    private static Client client;

    @BeforeAll
    static void start() {
        Store store = Store.at(folder.resolve("g"));
        Client.commit(
                store,
                edge(1, "a", "b"),
                edge(2, "b", "c"),
                edge(3, "=1+1", "a"),
                edge(3, "a", "a&b é"),
                Activity.edge(4, Op.REMOVE_EDGE, "a", "b"));
        client = new Client(store);
    }

    @AfterAll
    static void stop() {
        client.close();
        assertThat(client.failures).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "/stats?at=1&at=3 | 1 2 1;3 5 4",
                "/run/bfs?source=a&at=2 | 2 a 0;2 b 1;2 c 2",
                "/run/wcc?distribution&top=1 | 4 a 3",
                "/query/neighbors?vertex=a%26b+%C3%A9&direction=in | 4 a 1",
                "/query/ids?prefix=a | a;a&b é",
                "/query/history?vertex=a&last=1&format=json | '4 remove_edge a b  null  0'",
                "/query/ties?vertex=a&from=2&to=4 | 4 a&b é out added 2;4 =1+1 in added 2;4 b out removed 1",
                "/query/ties?vertex=a&from=2&to=4&top=2 | 4 a&b é out added 2;4 b out removed 1"
            })
    void queriesTakeTheirFlagsAsParameters(String path, String rows) {
        assertThat(client.get(G + path).rows()).containsExactly(rows.split(";"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "GET | /api/v1/graphs/other/stats | 404 | use one of",
                "GET | /api/v1/graphs/g/run/pagrank | 404 | pagerank",
                "GET | /app/..%2Fopenapi.json | 400 | Ambiguous",
                "GET | /app/nothing.js | 404 | no such file",
                "DELETE | /api/v1/graphs/g/stats | 405 | GET",
                "GET | /api/v1/graphs/g/stats?evry=1 | 400 | every",
                "GET | /api/v1/graphs/g/stats?every=1&every=2 | 400 | once",
                "GET | /api/v1/graphs/g/stats?at=%FF | 400 | UTF-8",
                "GET | /api/v1/graphs/g/stats?commit=9 | 400 | no commit 9",
                "GET | /api/v1/graphs/g/stats?snapshots=999999 | 400 | limit",
                "GET | /api/v1/graphs/g/run/sssp?source=--x | 400 | vertex '--x'",
                "GET | /api/v1/graphs/g/run/wcc?top=0 | 400 | 1 or more",
                "GET | /api/v1/graphs/g/run/wcc?jar=x | 400 | no parameter",
                "GET | /api/v1/graphs/g/run/wcc?output=x | 400 | no parameter"
            })
    void aBadRequestIsAProblemDocument(String method, String path, int status, String advice) {
        client.send(method, path, "").assertProblem(status, advice);
    }

    @Test
    void pagesTogetherAreTheWholeAnswer() {
        List<String> paged = new ArrayList<>();
        for (String path = "/api/v1/graphs/a%20b%25/export?at=2&at=3&limit=2"; path != null; ) {
            Client.Answer page = client.get(path);
            assertThat(page.rows()).hasSize(2);
            paged.addAll(page.rows());
            path = page.json().path("next").textValue();
            assertThat(path == null || path.contains("commit=1")).isTrue();
        }
        assertThat(paged)
                .hasSize(6)
                .isEqualTo(client.get(G + "/export?at=2&at=3").rows());
    }

    @Test
    void csvIsInertUnlessRawAndWarningsComeWithTheRows() {
        assertThat(client.get(G + "/query/ids?prefix==&format=csv").text()).isEqualTo("vertex\n'=1+1\n");
        assertThat(client.get(G + "/query/ids?prefix==&format=csv&raw").text()).isEqualTo("vertex\n=1+1\n");
        assertThat(client.get(G + "/run/pagerank?max-iterations=1")
                        .json()
                        .get("notices")
                        .toString())
                .contains("did not converge");
    }

    @ParameterizedTest
    @CsvSource({"/sql, 413", "/nothing, 404"})
    void aRefusalReachesAClientThatFirstSendsItsWholeBody(String path, int status) throws IOException {
        byte[] body = new byte[12 << 20];
        try (Socket socket =
                client.open("POST " + G + path + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: " + body.length)) {
            socket.getOutputStream().write(body);
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 " + status);
        }
    }

    @Test
    void sqlAnswersOneQueryAndReachesNothingElse() throws IOException {
        Store other = Store.at(folder.resolve("other"));
        Client.commit(other, edge(1, "secret", "x"));

        assertThat(client.send(
                                "POST",
                                G + "/sql?at=2",
                                "SELECT vertex FROM bfs /*+ OPTIONS('source'='a') */ WHERE distance = 2;")
                        .rows())
                .containsExactly("c");
        assertThat(client.get(G + "/sql?limit=1&query=SELECT+src+FROM+edges+ORDER+BY+src")
                        .rows())
                .containsExactly("=1+1");
        Map.ofEntries(
                        Map.entry("SELECT * FROM edges /*+ OPTIONS('path'='" + other + "') */", "cannot set"),
                        Map.entry("SELECT * FROM edges /*+ OPTIONS('connector'='datagen') */", "cannot set"),
                        Map.entry("SELECT * FROM wcc /*+ OPTIONS('jar.2'='x.jar') */", "cannot set"),
                        Map.entry("SELECT * FROM wcc /*+ OPTIONS('parallelism'='9999') */", "cannot set"),
                        Map.entry("SELECT * FROM edges /*+ OPTIONS(U&'p\\0061th'='x') */", "cannot be used"),
                        Map.entry("CREATE TABLE t (a INT) WITH ('connector'='datagen')", "read-only"),
                        Map.entry("/* SELECT */ ADD JAR 'x.jar'", "read-only"),
                        Map.entry("SELECT 1; DROP TABLE edges", "read-only"),
                        Map.entry("INSERT INTO edges SELECT * FROM edges", "read-only"),
                        Map.entry("SELECT CAST(NULL AS RAW('java.lang.Object', ''))", "cannot be used"),
                        Map.entry("SELECT /***/ ' */ JSON_STRING(1) -- '", "cannot be used"),
                        Map.entry("SELECT 1 AS `a\"b`", "cannot be used"),
                        Map.entry("SELECT nothing FROM edges", "edges has"))
                .forEach((statement, advice) ->
                        client.send("POST", G + "/sql", statement).assertProblem(400, advice));
        client.send("POST", G + "/sql", "SELECT 1" + " ".repeat(70_000)).assertProblem(413, "bytes");
    }

    @Test
    void theOpenApiDocumentHasEveryRouteAndOnlyThose() {
        JsonNode document = client.get("/api/v1/openapi.json").json();
        List<String> paths =
                document.get("paths").propertyStream().map(Map.Entry::getKey).toList();
        new QueryCatalog(List.of())
                .all()
                .forEach(algorithm -> assertThat(paths).contains(ServedGraphs.PATH + "/run/" + algorithm.name()));
        QueryCatalog.queries().forEach(kind -> assertThat(paths).contains(ServedGraphs.PATH + "/query/" + kind.name()));
        assertThat(paths)
                .contains(
                        "/healthz",
                        "/metrics",
                        ServedGraphs.PATH + "/stats",
                        ServedGraphs.PATH + "/activities",
                        ServedGraphs.PATH + "/continuous/{query}/events");
        assertThat(document.findValuesAsText("operationId")).doesNotHaveDuplicates();
        document.findValuesAsText("$ref")
                .forEach(reference -> assertThat(
                                document.at(reference.substring(1)).isObject())
                        .as(reference)
                        .isTrue());
        for (String path :
                paths.stream().filter(each -> !each.equals("/healthz")).toList()) {
            for (String method : List.of("get", "post", "put", "delete")) {
                // The refusal of an unknown parameter lists those that the route takes.
                Client.Answer answer =
                        client.send(method.toUpperCase(Locale.ROOT), path.replaceAll("\\{\\w+}", "g") + "?unknown", "");
                JsonNode operation = document.get("paths").get(path).path(method);
                String names = operation
                        .path("parameters")
                        .valueStream()
                        .filter(each -> each.get("in").asText().equals("query"))
                        .map(each -> each.get("name").asText())
                        .collect(Collectors.joining(", "));
                answer.assertProblem(
                        operation.isObject() ? 400 : 405,
                        !operation.isObject() ? "takes" : names.isEmpty() ? "leave it out" : "it takes " + names + ".");
            }
        }
    }

    @Test
    void probesAndPrometheusAreAnswered() {
        assertThat(client.get("/healthz").status()).isEqualTo(200);
        assertThat(client.get("/metrics").text())
                .contains(
                        "varve_graph_activities{graph=\"g\"} 5.0",
                        "varve_http_request_seconds_count{route=\"/healthz\",status=\"200\"}");
    }

    @Test
    void otherSitesAndOtherHostNamesAreRefused() throws IOException {
        client.get(G + "/info", "Origin", "http://elsewhere.invalid").assertProblem(403, "other sites");
        client.get(G + "/info", "Origin", "null").assertProblem(403, "other sites");
        client.get(G + "/info", "Sec-Fetch-Site", "same-site").assertProblem(403, "other sites");
        assertThat(client.get(G + "/info", "Origin", client.server.address().toString())
                        .status())
                .isEqualTo(200);
        assertThat(client.raw("GET " + G + "/info HTTP/1.1\r\nHost: localhost.elsewhere.invalid"))
                .startsWith("HTTP/1.1 403");
        assertThat(client.raw("GET " + G + "/info HTTP/1.1\r\nHost: localhost:1"))
                .startsWith("HTTP/1.1 200");
        assertThat(client.raw("GET /app/.." + G + "/info HTTP/1.1\r\nHost: localhost\r\nOrigin: null"))
                .doesNotContain("format_version");
    }
}
