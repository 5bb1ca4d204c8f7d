package dev.varve.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.cluster.EmbeddedCluster;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.GraphImport;
import dev.varve.state.GraphStore;
import dev.varve.state.GraphView;
import dev.varve.testkit.Definitions;
import dev.varve.testkit.Histories;
import dev.varve.testkit.NaiveSnapshot;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.Configuration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The programs for {@code varve run} are tested through the command, in the integration tests. */
@SuppressWarnings("deprecation")
class GellyOnHistoryIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void gellySeesWhatANaiveReplayDoes(boolean directed) throws Exception {
        List<Activity> history = Histories.random(5, 2000, 40);
        GraphView graph;
        try (GraphImport adding = GraphStore.at(folder).startImport(directed)) {
            history.forEach(adding::add);
            graph = adding.commit(TimeScale.MILLIS);
        }
        Snapshots snapshots = Snapshots.at(50_000, 55_000, 60_000);
        List<NaiveSnapshot> naive = IntStream.range(0, 3)
                .mapToObj(i -> NaiveSnapshot.of(history, directed, snapshots, i))
                .toList();
        Set<List<String>> lasting = new HashSet<>(naive.get(0).arcs());
        naive.forEach(each -> lasting.retainAll(each.arcs()));
        try (EmbeddedCluster cluster = EmbeddedCluster.withDashboard(3, new Configuration(), 0)) {
            URI address = cluster.address();
            ExecutionEnvironment flink =
                    ExecutionEnvironment.createRemoteEnvironment(address.getHost(), address.getPort(), 3);
            assertThat(GellyOnHistory.triangles(flink, graph, 60_000))
                    .isPositive()
                    .isEqualTo(Definitions.triangles(naive.get(2)).values().stream()
                                    .mapToLong(count -> count)
                                    .sum()
                            / 3);
            assertThat(GellyOnHistory.lastingArcs(flink, graph, snapshots))
                    .isPositive()
                    .isEqualTo(lasting.size());
        }
    }
}
