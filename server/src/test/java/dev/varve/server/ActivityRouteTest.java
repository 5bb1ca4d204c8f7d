package dev.varve.server;

import static dev.varve.server.Client.G;
import static dev.varve.server.Client.edge;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.formats.mapping.TimeLimits;
import dev.varve.state.internal.store.Store;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ActivityRouteTest {
    private static final String PATH = G + "/activities";
    private static final String TWO =
            "[{\"time\":2,\"src\":\"é\",\"dst\":\"c\"}, {\"time\":3,\"src\":\"c\",\"dst\":7}]";

    @TempDir
    Path folder;

    private Store store;
    private Client client;

    @BeforeEach
    void start() {
        store = Store.at(folder);
        Client.commit(store, edge(1, "a", "b"));
        client = new Client(store);
    }

    @AfterEach
    void stop() {
        client.close();
    }

    @Test
    void aBatchIsOneCommitWhichTheNextRequestSees() {
        assertThat(client.send("POST", PATH, TWO).json().get("commit").asInt()).isEqualTo(2);
        assertThat(client.send(
                                "POST",
                                PATH,
                                "{\"time\":4,\"op\":\"remove_vertex\",\"src\":\"a\"}\n{\"time\":5,\"src\":\"x\",\"dst\":\"y\"}\n")
                        .status())
                .isEqualTo(201);

        assertThat(client.get(G + "/stats").rows()).containsExactly("5 6 3");
        assertThat(client.get(G + "/stats?commit=2").rows()).containsExactly("3 5 3");
    }

    @Test
    void aRequestTakesAMappingAndKeepsToTheServersLimits() {
        ServerSettings usual = ServerSettings.local(0, null);
        try (Client limited = new Client(
                store,
                new ServerSettings(
                        usual.host(),
                        0,
                        usual.accessFilter(),
                        false,
                        usual.timeLimit(),
                        usual.memory(),
                        null,
                        List.of(),
                        new TimeLimits("2", null)))) {
            String mapped = PATH + "?map=src=by.id&map=time=step";
            String intervals =
                    "{'by':{'id':'x'},'to':['y'],'step':2,'until':90000} {'by':{'id':'x'},'to':['y','z'],'step':3,'until':5}"
                            .replace('\'', '"');
            limited.send("POST", mapped + "&map=weight=amount", intervals).assertProblem(400, "'amount'");
            limited.send("POST", mapped, intervals.replace(":3", ":1")).assertProblem(400, "before 'earliest'");
            assertThat(limited.send("POST", mapped, intervals)
                            .json()
                            .get("notices")
                            .get(0)
                            .asText())
                    .startsWith("Warning: the graph ran from 1 to 1");
            assertThat(limited.get(G + "/export?at=7").rows()).containsExactly("7 a b  1", "7 x y  1");
        }
    }

    @Test
    void oneBadActivityKeepsAllOut() throws IOException {
        Map.of(
                        TWO.replace("7", "\"\""),
                        "activity 2: ",
                        TWO.replace("]", ""),
                        "not valid JSON",
                        TWO + TWO,
                        "one array",
                        "[1]",
                        "object",
                        "",
                        "no activities",
                        "{\"src\":\"a\",\"dst\":\"b\"}",
                        "no time",
                        "{\"tiem\":\"2024-03-01\",\"src\":\"a\",\"dst\":\"b\"}",
                        "'tiem' looks like its time",
                        "{\"payer\":\"a\"}",
                        "name its ends with map=src=KEY",
                        "[".repeat(5000),
                        "object")
                .forEach((body, advice) -> client.send("POST", PATH, body).assertProblem(400, advice));
        assertThat(client.raw("POST " + PATH + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999999999"))
                .startsWith("HTTP/1.1 413");
        assertThat(store.latest().commit()).isEqualTo(1);
    }

    @Test
    void aKeyCommitsOnceAcrossRacesLaterCommitsAndRestarts() {
        List<Integer> statuses = Stream.generate(() -> client.start(
                        "POST", PATH, TWO, HttpResponse.BodyHandlers.discarding(), ActivityRoute.KEY, "first"))
                .limit(8)
                .toList()
                .stream()
                .map(answer -> answer.join().statusCode())
                .toList();
        assertThat(statuses).containsOnly(200, 201).containsOnlyOnce(201);
        IntStream.range(0, 40).forEach(i -> client.send("POST", PATH, TWO, ActivityRoute.KEY, "later " + i));
        client.close();
        client = new Client(store);

        assertThat(client.send("POST", PATH, TWO, ActivityRoute.KEY, "first").text())
                .contains("\"commit\":2", "\"repeated\":true");
        client.send("POST", PATH, TWO + " ", ActivityRoute.KEY, "first").assertProblem(422, "new key");
        assertThat(store.latest().activities()).isEqualTo(1 + 2 * 41);
    }
}
