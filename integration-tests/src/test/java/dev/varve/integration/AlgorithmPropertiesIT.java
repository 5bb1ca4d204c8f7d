package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.Engine;
import dev.varve.algorithms.EngineSettings;
import dev.varve.algorithms.LocalEngine;
import dev.varve.algorithms.ResultSink;
import dev.varve.algorithms.Timings;
import dev.varve.algorithms.library.Algorithms;
import dev.varve.algorithms.plan.Strategy;
import dev.varve.queries.catalog.QueryCatalog;
import dev.varve.queryjob.FlinkEngine;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.View;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.testkit.Definitions;
import dev.varve.testkit.Histories;
import dev.varve.testkit.NaiveSnapshot;
import dev.varve.testkit.Oracle;
import dev.varve.testkit.Timeline;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Every further algorithm and the example programs against oracles, on random histories with removals. */
class AlgorithmPropertiesIT {
    private static final QueryCatalog REGISTRY = new QueryCatalog(List.of(ExampleJar.PATH));
    private static final double ROUNDING = 1e-10;

    /** One partition stands for the in-process engine. */
    @Property(seed = "1", tries = 30, shrinking = ShrinkingMode.OFF)
    void answerAsTheOraclesDo(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        int partitions = List.of(1, 1, 2, 3, 7).get(random.nextInt(5));
        int batchSize = List.of(1, 5, 20, 64).get(random.nextInt(4));
        try (ScratchFolder scratch = ScratchFolder.temporary();
                Engine engine = partitions == 1
                        ? new LocalEngine(new EngineSettings(1 + random.nextInt(3), batchSize, random.nextBoolean())
                                .with(Strategy.LANES))
                        : DirectEngine.partitioned(partitions, batchSize)) {
            List<Activity> history = Histories.random(seed, 200 + random.nextInt(700), 3 + random.nextInt(70));
            checkAll(
                    new Case(
                            scratch.newPath(),
                            history,
                            random.nextInt(3) > 0,
                            Histories.snapshots(seed, batchSize + 4)),
                    engine);
        }
    }

    /** Those that read the history or look back have only lanes, which the planner must see by itself. */
    @Property(seed = "3", tries = 12, shrinking = ShrinkingMode.OFF)
    void answerSoWithWholeSnapshotsSideBySide(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        EngineSettings settings = new EngineSettings(1 + random.nextInt(3), 0, true);
        try (ScratchFolder scratch = ScratchFolder.temporary();
                Engine sideBySide = new LocalEngine(settings.with(Strategy.SNAPSHOTS));
                Engine planned = new LocalEngine(settings)) {
            Engine engine = new Engine(settings) {
                @Override
                public Timings run(AlgorithmRequest request, ResultSink sink) {
                    return (Strategy.SNAPSHOTS.obstacle(request.program()).isEmpty() ? sideBySide : planned)
                            .run(request, sink);
                }

                @Override
                public void close() {}
            };
            List<Activity> history = Histories.random(seed, 200 + random.nextInt(700), 3 + random.nextInt(70));
            checkAll(
                    new Case(scratch.newPath(), history, random.nextInt(3) > 0, Histories.snapshots(seed, 14)), engine);
        }
    }

    @Example
    void programsThatLookBackAnswerSoWhenEachTaskHasItsOwnSnapshots() throws IOException {
        try (ScratchFolder scratch = ScratchFolder.temporary();
                Engine engine = new FlinkEngine(new EngineSettings(3, 0, true))) {
            checkPrograms(
                    new Case(
                            scratch.newPath(),
                            Histories.random(8, 600, 30),
                            true,
                            Snapshots.evenly(12, -40_000, 90_000)),
                    engine);
        }
    }

    @Example
    void answerSoOnFlink() throws IOException {
        try (ScratchFolder scratch = ScratchFolder.temporary();
                Engine engine = new FlinkEngine(new EngineSettings(3, 0, true).with(Strategy.PARTITIONED))) {
            checkAll(
                    new Case(
                            scratch.newPath(),
                            Histories.random(7, 900, 40),
                            true,
                            Snapshots.evenly(12, -40_000, 90_000)),
                    engine);
        }
    }

    /** Several tasks for the threads, hubs, and many phases and levels. */
    @Example
    void answerSoOnALargerGraph() throws IOException {
        Random random = new Random(2);
        List<Activity> history = IntStream.range(0, 60_000)
                .mapToObj(i -> Activity.edge(
                        random.nextInt(100),
                        i % 10 == 0 ? Op.REMOVE_EDGE : Op.ADD_EDGE,
                        "" + (int) (20_000 * Math.pow(random.nextDouble(), 2)),
                        "" + (int) (20_000 * Math.pow(random.nextDouble(), 2))))
                .toList();
        try (ScratchFolder scratch = ScratchFolder.temporary();
                Engine local = new LocalEngine(new EngineSettings(3, 0, true));
                Engine partitioned = DirectEngine.partitioned(3, 64)) {
            Case large = new Case(scratch.newPath(), history, true, Snapshots.at(40, 99));
            for (Engine engine : List.of(local, partitioned)) {
                checkStructure(large, engine);
                large.compareAt(
                        engine,
                        REGISTRY.named("nearest"),
                        Map.of("source", "0"),
                        0,
                        i -> Oracle.distances(large.naive.get(i), "0", true));
            }
        }
    }

    private static void checkAll(Case given, Engine engine) {
        given.compare(engine, "degree", Map.of(), 0, Definitions::degrees);
        checkStructure(given, engine);
        checkWalks(given, engine);
        checkRadii(given, engine);
        checkTime(given, engine);
        checkPrograms(given, engine);
    }

    private static void checkStructure(Case given, Engine engine) {
        given.compare(engine, "triangles", Map.of(), 0, Definitions::triangles);
        given.compare(engine, "lcc", Map.of(), ROUNDING, Definitions::clustering);
        given.compare(engine, "kcore", Map.of(), 0, Oracle::cores);
        given.compare(engine, "scc", Map.of(), 0, Oracle::strongComponents);
        given.compare(engine, "cdlp", Map.of("iterations", "4"), 0, each -> Definitions.propagatedLabels(each, 4));
        given.compare(engine, "mis", Map.of(), 0, Definitions::independentSet);
    }

    private static void checkWalks(Case given, Engine engine) {
        Set<String> sources =
                new HashSet<>(List.of(given.source, given.history.get(1).src()));
        Map<String, ?> both =
                Map.of("source", List.of(given.source, given.history.get(1).src()));
        given.compare(
                engine,
                "spmv",
                with(both, "iterations", "3"),
                ROUNDING,
                each -> Definitions.product(each, id -> sources.contains(id) ? 1.0 : 0.0, 3));
        given.compare(
                engine,
                "spmv",
                Map.of("property", "p1"),
                ROUNDING,
                each -> Definitions.product(
                        each,
                        id -> each.vertices().get(id).get("p1") instanceof Number number ? number.doubleValue() : 0.0,
                        1));
        given.compare(
                engine,
                "rwr",
                with(both, "iterations", "5"),
                ROUNDING,
                each -> Definitions.walkWithRestart(each, sources, 0.85, 5));
        given.compare(engine, "linerank", Map.of("iterations", "4"), ROUNDING, each -> Oracle.lineRank(each, 0.85, 4));
        given.compare(engine, "linerank", Map.of("damping", "0.5"), 3e-6, each -> Oracle.lineRank(each, 0.5, 30));
        for (boolean weighted : List.of(false, true)) {
            given.compare(engine, "closeness", with(both, "weighted", "" + weighted), ROUNDING, each -> {
                Map<String, List<Object>> rows = new HashMap<>();
                sources.forEach(
                        id -> Definitions.closeness(each, id, weighted).ifPresent(cells -> rows.put(id, cells)));
                return rows;
            });
        }
    }

    /** With so many registers, a count is off only where two ids share one. */
    private static void checkRadii(Case given, Engine engine) {
        List<Map<String, List<Object>>> results =
                given.run(engine, Algorithms.named("radius"), Map.of("registers", "4096"));
        for (int i = 0; i < results.size(); i += 1 + results.size() / 4) {
            NaiveSnapshot snapshot = given.naive.get(i);
            assertThat(results.get(i).keySet()).isEqualTo(snapshot.vertices().keySet());
            List<Double> pairs = new ArrayList<>();
            results.get(i).forEach((id, cells) -> {
                Collection<Double> hops = Oracle.distances(snapshot, id, false).values();
                hops.stream().filter(distance -> distance > 0).forEach(pairs::add);
                assertThat((Double) cells.get(1)).isCloseTo(hops.size(), within(2.1));
                assertSplitsAtNineTenths(hops, (Double) cells.get(0), 2.1);
            });
            results.get(i)
                    .values()
                    .forEach(cells ->
                            assertSplitsAtNineTenths(pairs, Math.ceil((Double) cells.get(2)), 1 + 0.03 * pairs.size()));
        }
    }

    private static void assertSplitsAtNineTenths(Collection<Double> distances, double hops, double tolerance) {
        assertThat(0.9 * distances.size())
                .isBetween(
                        distances.stream().filter(distance -> distance < hops).count() - tolerance,
                        distances.stream().filter(distance -> distance <= hops).count() + tolerance);
    }

    /** Weights beyond the range that suits floats must fall back to doubles. */
    @Property(seed = "2", tries = 8, shrinking = ShrinkingMode.OFF)
    void weightedRanksInFloatsHaveFiveDigits(@ForAll long seed, @ForAll boolean extreme) {
        try (ScratchFolder scratch = ScratchFolder.temporary();
                Engine engine = seed % 2 == 0
                        ? new LocalEngine(new EngineSettings(2, 0, true))
                        : DirectEngine.partitioned(3, 40)) {
            List<Activity> history = Histories.random(seed, 800, 20).stream()
                    .map(a -> extreme && a.weight() != null ? a.withWeight(Math.pow(1e12, a.weight() - 5)) : a)
                    .toList();
            Case given = new Case(
                    scratch.newPath(),
                    history,
                    true,
                    Histories.snapshots(seed, 40).withView(View.ALL).weightBy("sum"));
            given.compare(
                    engine,
                    "pagerank",
                    Map.of("iterations", 10, "weighted", true, "precision", "single"),
                    1e-5,
                    each -> Oracle.pageRank(each, 10, true));
        }
    }

    private static void checkTime(Case given, Engine engine) {
        Snapshots snapshots = given.snapshots;
        boolean directed = given.graph.directed();
        Map<Integer, Timeline> known = new HashMap<>();
        IntFunction<Timeline> timelines = i -> known.computeIfAbsent(
                snapshots.view().filtersState() ? i : 0,
                own -> new Timeline(
                        given.history, directed, NaiveSnapshot.counted(given.history, directed, snapshots, own)));
        for (int variant = 0; variant < 4; variant++) {
            boolean lasting = variant >= 2;
            long delay = variant % 2 * 1500;
            long start = variant == 0 ? timelines.apply(0).firstTime() : 5_000;
            Map<String, Object> parameters = with(Map.of("source", given.source), "lasting", "" + lasting);
            parameters.putAll(variant == 0 ? Map.of() : Map.of("start", "" + start));
            parameters.putAll(delay == 0 ? Map.of() : Map.of("delay", delay + "ms"));
            given.compareAt(engine, Algorithms.named("temporal-reach"), parameters, 0, i -> {
                Map<String, Long> arrivals = timelines
                        .apply(i)
                        .arrivals(
                                given.source,
                                Math.max(start, snapshots.windowStart(i) + 1),
                                snapshots.time(i),
                                delay,
                                lasting);
                arrivals.keySet().retainAll(given.naive.get(i).vertices().keySet());
                return arrivals;
            });
        }
        given.compareAt(
                engine,
                Algorithms.named("dynamic-centrality"),
                Map.of("interval", "20s", "alpha", "0.3", "gamma", "0.6"),
                ROUNDING,
                i -> {
                    Map<String, Double> sums = timelines
                            .apply(i)
                            .centralities(
                                    snapshots.windowStart(i),
                                    snapshots.time(i),
                                    20_000,
                                    snapshots.periods().isPresent() ? 1 : 0,
                                    0.3,
                                    0.6);
                    return given.naive.get(i).vertices().keySet().stream()
                            .collect(Collectors.toMap(id -> id, id -> sums.getOrDefault(id, 0.0)));
                });
    }

    private static void checkPrograms(Case given, Engine engine) {
        List<NaiveSnapshot> naive = given.naive;
        given.compareAt(
                engine,
                REGISTRY.named("nearest"),
                Map.of("source", given.source),
                0,
                i -> Oracle.distances(naive.get(i), given.source, true));
        given.compareAt(
                engine,
                REGISTRY.named("influence"),
                Map.of("rounds", "5"),
                ROUNDING,
                i -> Oracle.pageRank(naive.get(i), 5, false));
        given.compareAt(engine, REGISTRY.named("newest"), Map.of(), 0, i -> {
            Map<String, String> components = Oracle.components(naive.get(i));
            Map<String, String> highest = new HashMap<>();
            components.forEach(
                    (id, component) -> highest.merge(component, id, BinaryOperator.maxBy(NaiveSnapshot.ID_ORDER)));
            components.replaceAll((id, component) -> highest.get(component));
            return components;
        });
        given.compareAt(engine, REGISTRY.named("exposure"), Map.of("property", "n"), ROUNDING, i -> {
            Map<String, Double> sums = new HashMap<>();
            naive.get(i).vertices().keySet().forEach(id -> sums.put(id, 0.0));
            naive.get(i)
                    .arcs()
                    .forEach(arc -> sums.merge(
                            arc.get(1),
                            naive.get(i).vertices().get(arc.get(0)).get("n") instanceof Number n
                                    ? n.doubleValue()
                                    : 0.0,
                            Double::sum));
            return sums;
        });
        given.compareAt(
                engine,
                REGISTRY.named("unrest"),
                Map.of(),
                ROUNDING,
                i -> unrest(naive.get(Math.max(0, i - 1)), naive.get(i)));
    }

    private static Map<String, Double> unrest(NaiveSnapshot before, NaiveSnapshot now) {
        Set<List<String>> old = before.arcs();
        Set<List<String>> arcs = now.arcs();
        List<String> changes = Stream.concat(old.stream(), arcs.stream())
                .filter(arc -> old.contains(arc) != arcs.contains(arc))
                .map(arc -> arc.get(0))
                .toList();
        Map<String, Double> unrest = new HashMap<>();
        now.vertices().keySet().forEach(id -> unrest.put(id, 0.0));
        arcs.forEach(arc -> unrest.merge(
                arc.get(0),
                (double) Collections.frequency(changes, arc.get(1)) / Math.max(1, changes.size()),
                Double::sum));
        return unrest;
    }

    private static Map<String, Object> with(Map<String, ?> parameters, String key, String value) {
        Map<String, Object> more = new HashMap<>(parameters);
        more.put(key, value);
        return more;
    }
}
