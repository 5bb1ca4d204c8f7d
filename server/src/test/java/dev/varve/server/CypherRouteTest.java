package dev.varve.server;

import static dev.varve.server.Client.G;
import static dev.varve.server.Client.edge;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.queries.continuous.ContinuousErasure;
import dev.varve.state.internal.store.Store;
import dev.varve.testkit.Await;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class CypherRouteTest {
    @TempDir
    Path folder;

    private Store store;
    private Client client;

    @BeforeEach
    void start() {
        store = Store.at(folder);
        Client.commit(store, edge(10, "a", "b"), edge(15, "b", "c"), edge(20, "c", "a"));
        client = new Client(store);
    }

    @AfterEach
    void stop() {
        client.close();
        assertThat(client.failures).isEmpty();
    }

    @Test
    void aQueryComesInTheUrlAsTextOrAsJsonAndItsPagesFollow() {
        assertThat(client.get(G + "/cypher?at=10&at=20&query=MATCH+()--%3E()+RETURN+count(*)")
                        .rows())
                .containsExactly("10 1", "20 3");
        assertThat(client.send(
                                "POST",
                                G + "/cypher?contacts&param=t%3D12",
                                "MATCH (a)-[r]->() WHERE r.time < $t RETURN a.id")
                        .rows())
                .containsExactly("20 a");
        Client.Answer page = client.send(
                "POST",
                G + "/cypher?limit=1",
                "{\"query\": \"MATCH (n) WHERE n.id IN $ids RETURN n.id\", \"parameters\": {\"ids\": [\"a\", \"c\"]}}");
        assertThat(page.rows()).containsExactly("20 a");
        assertThat(client.get(page.json().get("next").asText()).rows()).containsExactly("20 c");
    }

    @Test
    void mistakesWarningsAndTheMemoryLimitReachTheClient() {
        client.send("POST", G + "/cypher", "CREATE (n)").assertProblem(400, "position 1: CREATE is not supported");
        assertThat(client.send("POST", G + "/cypher", "MATCH (n:Shop) RETURN n")
                        .json()
                        .get("notices")
                        .toString())
                .contains("no vertex has the label 'Shop'");
        assertThat(client.send("POST", G + "/cypher", "RETURN size(reduce(x = [1], i IN range(1, 40) | [x, x]))")
                        .text())
                .contains("start the server with more --memory");
    }

    @Test
    void aContinuousQueryIsRevisedByLateDataAndAnErasureKnowsWhomItNames() {
        String definition =
                "{\"question\": \"cypher\", \"parameters\": {\"every\": 10, %s\"query\": \"MATCH ({id: 'a'})-->(n) RETURN n.id\"}}";
        client.send("PUT", G + "/continuous/near", definition.formatted("\"spans\": true, "))
                .assertProblem(400, "leave out 'spans'");
        assertThat(client.send("PUT", G + "/continuous/near", definition.formatted(""))
                        .status())
                .isEqualTo(201);
        Await.until(() -> client.get(G + "/continuous/near/results").rows().equals(List.of("10 b 0", "20 b 0")));
        Client.commit(store, edge(12, "a", "late"));
        Await.until(() ->
                client.get(G + "/continuous/near/results").rows().equals(List.of("10 b 0", "20 b 1", "20 late 1")));
        assertThat(new ContinuousErasure(store).naming(List.of("a"))).containsExactly("near");
        assertThat(new ContinuousErasure(store).naming(List.of("b"))).isEmpty();
    }
}
