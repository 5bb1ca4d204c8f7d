package dev.varve.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.library.Algorithms;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.state.internal.store.StoreView;
import dev.varve.testkit.Histories;
import dev.varve.testkit.TemporaryFolder;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** A run with a warm start answers as a fresh one does. */
class WarmStartProperties {
    private static final EngineSettings SETTINGS = new EngineSettings(2, 0, true);
    private static final Map<String, Map<String, String>> QUERIES = Map.of(
            "wcc",
            Map.of(),
            "bfs",
            Map.of("source", "0"),
            "sssp",
            Map.of("source", "0"),
            "pagerank",
            Map.of("tolerance", "1e-12"),
            "rwr",
            Map.of("source", "0", "weighted", "true", "tolerance", "1e-12"),
            "closeness",
            Map.of("source", "0", "weighted", "true"));

    /** Each commit brings new vertices, and every fifth a late activity. */
    @Property(tries = 24, seed = "7")
    void whateverIsCommittedInBetween(
            @ForAll long seed, @ForAll boolean directed, @ForAll boolean labelled, @ForAll boolean windowed)
            throws IOException {
        Map<Long, List<Activity>> steps = Histories.random(seed, 500, 40).stream()
                .filter(a -> a.op() != Op.REMOVE_VERTEX || a.time() % 20_000 == 0)
                .map(a -> labelled || !a.op().isEdge() ? a : a.withLabel(""))
                // A window is kept with weights only if no contact can inherit one.
                .map(a -> windowed && seed % 2 == 0 && a.op() == Op.ADD_EDGE && a.weight() == null
                        ? a.withWeight(2.0)
                        : a)
                .collect(Collectors.groupingBy(
                        a -> Math.floorDiv(a.time(), 8000) * 8000 + 7999, TreeMap::new, Collectors.toList()));
        Map<String, WarmStart> warmStarts =
                QUERIES.keySet().stream().collect(Collectors.toMap(name -> name, name -> new WarmStart()));
        int carried = 0;
        try (TemporaryFolder folder = TemporaryFolder.create();
                WorkerPool workers = new WorkerPool(1)) {
            Store store = Store.at(folder.path());
            commit(store, directed, List.of(Activity.vertex(-100_000, Op.ADD_VERTEX, "0")));
            for (Map.Entry<Long, List<Activity>> step : steps.entrySet()) {
                long time = step.getKey();
                step.getValue()
                        .add(Activity.edge(time / 8000 % 5 == 2 ? time - 9000 : time, Op.ADD_EDGE, "0", "n" + time)
                                .withWeight(1.0));
                StoreView graph = commit(store, directed, step.getValue());
                for (String name : QUERIES.keySet()) {
                    Snapshots at = windowed
                            ? Snapshots.at(time).withWindow(Span.ofMillis(seed % 3 == 0 ? 5000 : 30_000))
                            : Snapshots.at(time);
                    AlgorithmRequest request = Algorithms.named(name).request(graph, QUERIES.get(name), at);
                    warmStarts.get(name).changedFrom(graph.earliestChange().orElseThrow());
                    carried += warmStarts.get(name).updatedTo(request, workers).isPresent() ? 1 : 0;
                    Map<Integer, Double> expected = run(request, null);
                    assertThat(run(request, warmStarts.get(name)))
                            .as(name)
                            .hasSameSizeAs(expected)
                            .allSatisfy(
                                    (vertex, value) -> assertThat(value).isCloseTo(expected.get(vertex), within(1e-9)));
                }
            }
        }
        assertThat(carried).isGreaterThanOrEqualTo(windowed ? QUERIES.size() : labelled ? 0 : 3 * QUERIES.size());
    }

    @Property(tries = 1, seed = "1")
    void theLastRanksLeaveFewRoundsToDo(@ForAll long seed) throws IOException {
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            StoreView graph = commit(Store.at(folder.path()), true, Histories.random(seed, 500, 40));
            WarmStart warmStart = new WarmStart();
            run(request(graph, "pagerank", Map.of(), 100_000), warmStart);
            AlgorithmRequest twoRounds = request(graph, "pagerank", Map.of("max-iterations", "2"), 200_000);

            assertThat(run(twoRounds, null)).as("not converged").isEmpty();
            assertThat(run(twoRounds, warmStart)).isNotEmpty();
        }
    }

    @Property(tries = 1, seed = "1")
    void aWarmStartTellsWhetherItSavesLoads(@ForAll long seed) throws IOException {
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            StoreView graph = commit(Store.at(folder.path()), true, Histories.random(seed, 500, 40));
            WarmStart warmStart = new WarmStart();
            run(request(graph, "pagerank", Map.of(), 100_000), warmStart);
            assertThat(warmStart.reusesArcs()).isTrue();

            warmStart.changedFrom(50_000);
            run(request(graph, "pagerank", Map.of(), 200_000), warmStart);
            assertThat(warmStart.reusesArcs()).as("after late data").isFalse();

            run(request(graph, "pagerank", Map.of(), 300_000), warmStart);
            assertThat(warmStart.reusesArcs()).isTrue();
        }
    }

    private static AlgorithmRequest request(StoreView graph, String name, Map<String, String> parameters, long time) {
        return Algorithms.named(name).request(graph, parameters, Snapshots.at(time));
    }

    private static Map<Integer, Double> run(AlgorithmRequest request, WarmStart warmStart) {
        Map<Integer, Double> values = new HashMap<>();
        try (Engine engine = new LocalEngine(SETTINGS)) {
            engine.useWarmStart(warmStart);
            engine.run(
                    request,
                    (time, converged) -> converged ? (vertex, row) -> values.put(vertex, row[0]) : (vertex, row) -> {});
        }
        return values;
    }

    private static StoreView commit(Store store, boolean directed, List<Activity> activities) {
        try (StoreImport adding = store.startImport(directed)) {
            activities.forEach(adding::add);
            return adding.commit(TimeScale.TICKS);
        }
    }
}
