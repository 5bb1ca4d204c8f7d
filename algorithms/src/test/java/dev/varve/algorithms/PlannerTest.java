package dev.varve.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.varve.algorithms.library.Algorithms;
import dev.varve.algorithms.plan.Strategy;
import dev.varve.algorithms.step.RowSink;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.state.internal.store.StoreView;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the planner chooses, and how it plans memory. That all plans agree with an oracle is checked in the integration tests. */
class PlannerTest {
    private static final int EDGES = 40_000;
    private static final Snapshots GROWING = Snapshots.evenly(32, EDGES / 2, EDGES);
    private static final Snapshots WINDOWS = GROWING.withWindow(Span.ofMillis(EDGES / 50));

    @TempDir
    static Path folder;

    /** An edge between random vertices in each millisecond. */
    private static StoreView graph;

    private final List<String> notices = new ArrayList<>();

    @BeforeAll
    static void makeGraph() {
        Random random = new Random(1);
        try (StoreImport adding = Store.at(folder.resolve("g")).startImport(true)) {
            for (int i = 0; i < EDGES; i++) {
                adding.add(Activity.edge(i, Op.ADD_EDGE, "" + random.nextInt(2000), "" + random.nextInt(2000)));
            }
            graph = adding.commit(TimeScale.MILLIS);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "triangles, false, lanes",
        "triangles, true, snapshots",
        "wcc, false, incremental",
        "wcc, true, snapshots",
        "pagerank, true, snapshots"
    })
    void thePlanFollowsFromWhatSnapshotsShare(String algorithm, boolean windowed, String plan) {
        run(request(algorithm, windowed ? WINDOWS : GROWING), settings(1L << 30));
        assertThat(notices).singleElement().asString().startsWith("Plan for 32 snapshots: " + plan);
    }

    @Test
    void aBatchSizeAsksForLanes() {
        run(request("wcc", WINDOWS), new EngineSettings(2, 5, true, 1L << 30, Strategy.AUTO, true));
        assertThat(notices).singleElement().asString().contains("as asked: lanes, in batches of 5");
    }

    @Test
    void theBatchShrinksWithTheHeap() {
        for (long heap : List.of(1L << 30, 8_500_000L)) {
            run(
                    request("pagerank", Snapshots.evenly(100, 1, EDGES)),
                    settings(heap).with(Strategy.LANES));
        }
        assertThat(notices)
                .map(notice -> Integer.valueOf(notice.replaceFirst("(?s).*batches of (\\d+).*", "$1")))
                .satisfiesExactly(
                        large -> assertThat(large).isEqualTo(64),
                        small -> assertThat(small).isBetween(8, 48));
    }

    @ParameterizedTest
    @ValueSource(strings = {"triangles", "temporal-reach"})
    void theSuggestedHeapIsEnough(String algorithm) {
        AlgorithmRequest request = Algorithms.named(algorithm)
                .request(graph, algorithm.equals("triangles") ? Map.of() : Map.of("source", "1"), GROWING);
        Map<String, Double> expected = run(request, settings(1L << 30));
        Throwable refusal = catchThrowable(() -> run(request, settings(4 << 20)));
        assertThat(refusal).isInstanceOf(InsufficientMemoryException.class);
        long megabytes = Long.parseLong(refusal.getMessage().replaceFirst(".*-Xmx(\\d+)m.*", "$1"));
        assertThat(run(request, settings(megabytes << 20))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "INCREMENTAL, pagerank, only wcc",
        "SNAPSHOTS, dynamic-centrality, reads the history",
        "PARTITIONED, wcc, runs on Flink"
    })
    void aPlanThatIsNotPossibleIsRefused(Strategy strategy, String algorithm, String reason) {
        assertThatThrownBy(() ->
                        run(request(algorithm, GROWING), settings(1L << 30).with(strategy)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }

    /** Equal, whole, zero and widely spread weights each take another way through the queue of distances. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4})
    void allPlansFindTheSameDistancesWhateverTheWeights(int kind) {
        Random random = new Random(kind);
        DoubleSupplier weights = List.<DoubleSupplier>of(
                        () -> 0.1,
                        () -> 1 + random.nextInt(255),
                        () -> random.nextInt(3),
                        () -> Math.pow(10, random.nextDouble(-9, 9)),
                        () -> 0)
                .get(kind);
        StoreView roads;
        try (StoreImport adding = Store.at(folder.resolve("roads" + kind)).startImport(kind % 2 == 1)) {
            adding.add(Activity.edge(0, Op.ADD_EDGE, "0", "1").withWeight(weights.getAsDouble()));
            for (int i = 0; i < 60_000; i++) {
                int from = random.nextInt(6000);
                Op op = i % 20 == 0 ? Op.REMOVE_EDGE : Op.ADD_EDGE;
                adding.add(Activity.edge(
                                Math.max(0, random.nextInt(40) - 30),
                                op,
                                "" + from,
                                "" + (from + 1 + random.nextInt(4)))
                        .withWeight(weights.getAsDouble()));
            }
            roads = adding.commit(TimeScale.MILLIS);
        }
        AlgorithmRequest request =
                Algorithms.named("sssp").request(roads, Map.of("source", "0"), Snapshots.evenly(10, 0, 9));
        Map<String, Double> expected = run(request, settings(1L << 30).with(Strategy.LANES));
        assertThat(expected).hasSizeGreaterThan(10_000);
        for (Strategy strategy : List.of(Strategy.SNAPSHOTS, Strategy.INCREMENTAL)) {
            assertThat(run(request, settings(1L << 30).with(strategy)).equals(expected))
                    .as("%s", strategy)
                    .isTrue();
        }
    }

    private static EngineSettings settings(long heap) {
        return new EngineSettings(2, 0, true, heap, Strategy.AUTO, true);
    }

    private static AlgorithmRequest request(String algorithm, Snapshots snapshots) {
        return Algorithms.named(algorithm)
                .request(
                        graph,
                        algorithm.equals("dynamic-centrality") ? Map.of("interval", "10s") : Map.of(),
                        snapshots);
    }

    private Map<String, Double> run(AlgorithmRequest request, EngineSettings settings) {
        Map<String, Double> rows = new HashMap<>();
        try (Engine engine = new LocalEngine(settings)) {
            engine.run(request, new ResultSink() {
                @Override
                public RowSink snapshot(long time, boolean converged) {
                    return (vertex, values) -> rows.put(time + " " + vertex, values[0]);
                }

                @Override
                public void notice(Message sentence) {
                    notices.add(sentence.toString());
                }
            });
        }
        return rows;
    }
}
