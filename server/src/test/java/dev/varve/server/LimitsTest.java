package dev.varve.server;

import static dev.varve.server.Client.G;
import static dev.varve.server.Client.edge;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.formats.mapping.TimeLimits;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.server.http.AccessFilter;
import dev.varve.state.internal.store.Store;
import dev.varve.testkit.Await;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class LimitsTest {
    private static final String ENDLESS = G + "/run/pagerank?iterations=2000000000";

    @TempDir
    Path folder;

    private Store store;

    @BeforeEach
    void makeGraph() {
        store = Store.at(folder);
        Client.commit(
                store,
                IntStream.range(0, 30_000).mapToObj(i -> edge(i, "a", "v" + i)).toArray(Activity[]::new));
    }

    @Test
    void aFullQueueRefusesAtOnceAndWorkEndsWhenItsClientsLeave() throws IOException {
        try (Client client = new Client(store)) {
            List<Socket> clients = new ArrayList<>();
            for (int i = 0; i < 18; i++) {
                clients.add(client.open("GET " + ENDLESS + " HTTP/1.1\r\nHost: localhost"));
            }
            Await.until(() -> client.get("/metrics").text().contains("varve_requests_waiting{kind=\"run\"} 16.0"));
            client.get(ENDLESS).assertProblem(429, "try again");
            assertThat(client.get(G + "/query/neighbors?vertex=v1&direction=in").rows())
                    .containsExactly("29999 a 1");

            for (Socket socket : clients) {
                socket.close();
            }
            Await.until(() -> client.get("/metrics")
                    .text()
                    .contains("route=\"" + ServedGraphs.PATH + "/run/pagerank\",status=\"499\"} 18"));
            assertThat(client.get(G + "/stats").rows()).containsExactly("29999 30001 30000");
            assertThat(client.failures).isEmpty();
        }
    }

    @Test
    void workOverItsTimeOrItsMemoryIsRefused() {
        try (Client client = new Client(store, settings("127.0.0.1", null, false, Duration.ofMillis(300), 1 << 30))) {
            client.get(ENDLESS).assertProblem(503, "time-limit");
        }
        try (Client client = new Client(store, settings("127.0.0.1", null, false, Duration.ofMinutes(1), 1 << 20))) {
            client.get(G + "/run/pagerank").assertProblem(413, "--memory");
            client.get(G + "/sql?query=SELECT+*+FROM+pagerank").assertProblem(413, "--memory");
            client.get(G + "/query/distance?source=a&target=v29999").assertProblem(413, "--memory");
            assertThat(client.get(G + "/query/changes").rows()).hasSize(30_000);
            assertThat(client.get(G + "/export?snapshots=2").rows()).hasSize(30_001);
        }
    }

    @Test
    void aStatementThatIsGivenUpLeavesNoProcessAndTheNextIsAnswered() throws IOException {
        try (Client client = new Client(store)) {
            assertThat(client.get(G + "/sql?query=SELECT+count(*)+FROM+edges").rows())
                    .containsExactly("30000");
            ProcessHandle worker =
                    ProcessHandle.current().children().findFirst().orElseThrow();
            Duration before = worker.info().totalCpuDuration().orElseThrow();
            try (Socket leaving = client.open("GET " + G
                    + "/sql?query=SELECT+LISTAGG(REPEAT(a.dst,40))+FROM+edges+a,edges+b HTTP/1.1\r\nHost: localhost")) {
                Await.until(() -> worker.info()
                                .totalCpuDuration()
                                .orElseThrow()
                                .minus(before)
                                .toSeconds()
                        > 2);
                assertThat(client.get("/metrics").text()).contains("varve_requests_running{kind=\"sql\"} 1.0");
            }
            Await.until(() -> client.get("/metrics").text().contains("varve_requests_running{kind=\"sql\"} 0.0"));
            assertThat(worker.isAlive()).isFalse();
            assertThat(client.get(G + "/sql?query=SELECT+dst+FROM+edges+ORDER+BY+dst&limit=2&offset=1")
                            .rows())
                    .containsExactly("v1", "v10");
        }
        assertThat(ProcessHandle.current().children()).isEmpty();
    }

    @Test
    void aPageOfCsvLinksToTheNextUnlessItIsTheLast() {
        try (Client client = new Client(store)) {
            List<String> rows = new ArrayList<>();
            for (Optional<String> page = Optional.of(G + "/export?format=csv&at=9&limit=4"); page.isPresent(); ) {
                HttpResponse<String> response = client.start(
                                "GET", page.get(), "", HttpResponse.BodyHandlers.ofString())
                        .join();
                assertThat(response.body().lines().skip(1).peek(rows::add)).isNotEmpty();
                page = response.headers()
                        .firstValue("Link")
                        .map(link -> link.replaceFirst("<(.*)>; rel=\"next\"", "$1"));
            }
            assertThat(rows).hasSize(10).doesNotHaveDuplicates();
        }
    }

    @Test
    void theServerWaitsForAGraphThatIsNotMadeYet(@TempDir Path other) {
        Store later = Store.at(other.resolve("later"));
        try (Client client = new Client(later)) {
            assertThat(client.get("/healthz").status()).isEqualTo(200);
            assertThat(client.get("/metrics").text()).contains("varve_graph_readable{graph=\"g\"} 0.0");
            client.get(G + "/stats").assertProblem(503, "waits for varve ingest");
            Client.commit(later, edge(1, "a", "b"));
            assertThat(client.get(G + "/stats").rows()).containsExactly("1 2 1");
        }
    }

    @Test
    void anAnswerThatFailsHalfwayCannotPassForWhole() {
        Client.commit(store, edge(40_000, "a", "b").withWeight(-1));
        // So many snapshots take two passes over the store, and the second meets the negative weight.
        try (Client client = new Client(store)) {
            assertThatThrownBy(() -> client.get(G + "/run/sssp?source=a&format=csv&every=1&window=1"))
                    .hasCauseInstanceOf(IOException.class);
        }
    }

    @Test
    void aTokenIsNeededBeyondLoopbackAndThenForAllButThePage() {
        assertThatThrownBy(() -> new Client(store, settings("0.0.0.0", null, false, Duration.ofMinutes(1), 1 << 30)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--token-file");
        try (Client client =
                new Client(store, settings("127.0.0.1", "open-sesame", true, Duration.ofMinutes(1), 1 << 30))) {
            client.get(G + "/info").assertProblem(401, "Bearer");
            client.get("/metrics", "Authorization", "Bearer open").assertProblem(401, "Bearer");
            assertThat(client.get(G + "/info", "Authorization", "Bearer open-sesame")
                            .rows())
                    .hasSize(1);
            assertThat(client.get("/").text()).contains("<title>Varve");
            client.send("POST", G + "/activities", "{}", "Authorization", "Bearer open-sesame")
                    .assertProblem(403, "read-only");
        }
    }

    private static ServerSettings settings(
            String host, String token, boolean readOnly, Duration timeLimit, long memory) {
        return new ServerSettings(
                host,
                0,
                new AccessFilter(token, Set.of()),
                readOnly,
                timeLimit,
                memory,
                null,
                List.of(),
                TimeLimits.NONE);
    }
}
