package dev.varve.server;

import static dev.varve.server.Client.G;
import static dev.varve.server.Client.edge;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.formats.mapping.TimeLimits;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import dev.varve.server.http.AccessFilter;
import dev.varve.server.http.Json;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.testkit.Await;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ContinuousTest {
    private static final String C = G + "/continuous/";

    @TempDir
    Path folder;

    private Store store;
    private Client client;

    @BeforeEach
    void start() {
        store = Store.at(folder);
        Client.commit(
                store,
                IntStream.rangeClosed(1, 70)
                        .mapToObj(i -> edge(10L * i, "v" + i % 7, "v" + i))
                        .toArray(Activity[]::new));
        client = new Client(store);
    }

    @AfterEach
    void stop() {
        client.close();
    }

    @Test
    void lateDataRevisesJustTheResultsThatItChanges() {
        register("ranks", "pagerank", "\"window\":30");
        awaitEvents("ranks", 70);
        Client.commit(store, edge(295, "late", "v29"), edge(710, "v1", "v2"));
        awaitEvents("ranks", 74);

        List<JsonNode> events = events("ranks", "70", 4);
        assertThat(events)
                .map(event -> event.get("as_of") + " " + event.get("revised"))
                .containsExactly("710 false", "300 true", "310 true", "320 true");
        JsonNode kept = client.get(C + "ranks/results").json().get("rows");
        JsonNode fresh =
                client.get(G + "/run/pagerank?every=10&window=30").json().get("rows");
        assertThat(kept).hasSameSizeAs(fresh);
        IntStream.range(0, fresh.size())
                .forEach(i -> assertThat(kept.get(i).get("pagerank").asDouble())
                        .isCloseTo(fresh.get(i).get("pagerank").asDouble(), within(2e-5)));
    }

    @Test
    void aSnapshotThatHasNotConvergedGetsAnErrorAndNoResult() {
        register("hurried", "pagerank", "\"max-iterations\":1");
        Await.until(() -> !client.get(C + "hurried").json().get("error").isNull());
        assertThat(client.get(C + "hurried").json().get("error").asText())
                .contains("did not converge", "raise 'max-iterations'");
        assertThat(client.get(C + "hurried").json().get("results").asInt()).isLessThan(70);
    }

    /** Two names serve the one store, so two followers race for every step, as two servers would. */
    @Test
    void restartsAndRivalsLeaveNoGapOrDuplicate() {
        register("sizes", "stats", "");
        for (int step = 71; step <= 140; step++) {
            Client.commit(store, edge(10L * step, "a", "n" + step));
            if (step % 30 == 0) {
                client.close();
                client = new Client(store);
            }
            awaitEvents("sizes", step);
        }
        client.close();
        Client.commit(store, edge(1395, "late", "a"));
        client = new Client(store);
        awaitEvents("sizes", 141);

        List<JsonNode> events = events("sizes", "0", 140);
        assertThat(events)
                .map(event -> event.get("as_of").asLong())
                .isEqualTo(
                        LongStream.rangeClosed(1, 140).map(i -> 10 * i).boxed().toList());
        assertThat(events("sizes", events.get(137).get("id").asText(), 2)).isEqualTo(events.subList(138, 140));
        assertThat(client.get(C + "sizes/results").rows())
                .map(row -> row.replaceFirst(" \\d+$", ""))
                .isEqualTo(client.get(G + "/stats?every=10").rows());
        assertThat(client.get(C + "sizes/results?last=1").rows().get(0)).endsWith(" 1");
    }

    @Test
    void oneThatFailsShowsItsErrorHoldsUpNoOtherAndRecovers() {
        register("far", "sssp", "\"source\":\"newcomer\"");
        register("near", "neighbors", "\"vertex\":\"v1\",\"top\":2");
        awaitEvents("near", 70);
        Await.until(() -> client.get(C + "far").text().contains("never had a vertex 'newcomer'"));
        assertThat(client.get(C + "near/results?from=700").rows()).containsExactly("700 v8 1 0", "700 v15 1 0");

        Client.commit(store, edge(705, "newcomer", "v1"));
        awaitEvents("far", 70);
        Await.until(() -> client.get(C + "far").json().get("error").isNull());
    }

    @Test
    void aStrayDateOrADamagedDefinitionStopsNoQueryAndPagesNoticeAChange() throws IOException {
        register("q", "stats", "");
        awaitEvents("q", 70);
        String next = client.get(C + "q/results?limit=60").json().get("next").asText();
        assertThat(client.get(next).rows()).hasSize(10);
        Files.writeString(folder.resolve("continuous/broken.query"), "not a definition");
        Client.commit(store, Activity.edge(-1L << 50, Op.UPDATE_EDGE, "a", "b"), edge(710, "a", "b"));
        awaitEvents("q", 71);

        client.get(next).assertProblem(409, "start again");
        assertThat(client.get(G + "/continuous").text()).contains("broken.query is damaged");
        assertThat(client.send("DELETE", C + "broken", "").status()).isEqualTo(200);
    }

    @Test
    void aMistypedYearAddsNoResultPastTheClock(@TempDir Path other) {
        Store dated = Store.at(other);
        long now = System.currentTimeMillis();
        try (StoreImport adding = dated.startImport(true)) {
            adding.add(edge(now - 3 * 86_400_000L, "a", "b"));
            adding.add(edge(4 * now, "typo", "b"));
            adding.commit(TimeScale.DATES);
        }
        client.close();
        client = new Client(dated);
        assertThat(client.send("PUT", C + "daily", "{\"question\":\"stats\",\"parameters\":{\"every\":\"1d\"}}")
                        .status())
                .isEqualTo(201);
        Await.until(() -> client.get(C + "daily").json().get("results").asInt() >= 3);
        assertThat(client.get(C + "daily").json().get("backlog").asInt()).isZero();
        client.get(G + "/stats?at=20240301").assertProblem(400, "with dashes");
    }

    @Test
    void aRevisionThatFailsHoldsUpNoNewResult() {
        register("q", "sssp", "\"source\":\"v1\"");
        awaitEvents("q", 70);
        Client.commit(store, edge(15, "x", "y").withWeight(-1), Activity.edge(25, Op.REMOVE_EDGE, "x", "y"));
        Await.until(() -> client.get(C + "q").text().contains("negative weight"));
        Client.commit(store, edge(710, "a", "b"));
        awaitEvents("q", 71);
        assertThat(client.get(C + "q").text()).contains("negative weight");
        Await.until(() -> client.get(C + "q").json().get("backlog").asInt() == 70);
    }

    @Test
    void aQueryThatOutgrowsItsMemoryNamesTheFlagThatGivesItMore() {
        client.close();
        client = new Client(
                store,
                new ServerSettings(
                        "127.0.0.1",
                        0,
                        new AccessFilter(null, Set.of()),
                        false,
                        Duration.ofMinutes(1),
                        100,
                        null,
                        List.of(),
                        TimeLimits.NONE));
        register("q", "pagerank", "");
        Await.until(() -> !client.get(C + "q").json().get("error").isNull());
        assertThat(client.get(C + "q").json().get("error").asText())
                .contains("--memory")
                .doesNotContain("-Xmx");
    }

    @Test
    void aDefinitionIsCheckedKeepsItsNameAndCanBeDeleted() throws IOException {
        Map.of(
                        "{\"question\":\"wcc\"}",
                        "nothing seals",
                        "{\"question\":\"diff\"}",
                        "not an algorithm or a query about snapshots",
                        "[]",
                        "like",
                        definition("pagerank", "\"damping\":7"),
                        "from 0 to 1",
                        definition("sssp", ""),
                        "needs source",
                        definition("wcc", "\"at\":5"),
                        "no parameter",
                        definition("wcc", "\"window\":\"7d\""),
                        "counters")
                .forEach((body, advice) -> client.send("PUT", C + "q", body).assertProblem(400, advice));
        client.send("PUT", C + "Bad.Name", definition("wcc", "")).assertProblem(400, "small letters");
        register("q", "wcc", "");
        assertThat(client.send("PUT", C + "q", definition("wcc", "")).status()).isEqualTo(200);
        client.send("PUT", C + "q", definition("degree", "")).assertProblem(409, "delete it first");
        awaitEvents("q", 70);

        assertThat(client.send("DELETE", C + "q", "").status()).isEqualTo(200);
        client.get(C + "q").assertProblem(404, "PUT");
        assertThat(store.storage().list("continuous")).isEmpty();
    }

    private void register(String name, String query, String parameters) {
        Client.Answer answer = client.send("PUT", C + name, definition(query, parameters));
        assertThat(answer.status()).as(answer.text()).isEqualTo(201);
    }

    private static String definition(String query, String parameters) {
        return "{\"question\":\"" + query + "\",\"parameters\":{\"every\":10" + (parameters.isEmpty() ? "" : ",")
                + parameters + "}}";
    }

    private void awaitEvents(String name, int count) {
        Await.until(() -> client.get(C + name).json().get("events").asInt() >= count);
        assertThat(client.get(C + name).json().get("events").asInt()).isEqualTo(count);
    }

    private List<JsonNode> events(String name, String after, int count) {
        try (Stream<String> lines = client.start(
                        "GET", C + name + "/events", "", HttpResponse.BodyHandlers.ofLines(), "Last-Event-ID", after)
                .join()
                .body()) {
            return lines.filter(line -> line.startsWith("data: "))
                    .limit(count)
                    .map(line -> Json.read(line.substring(6).getBytes(UTF_8)))
                    .toList();
        }
    }
}
