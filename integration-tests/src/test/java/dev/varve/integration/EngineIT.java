package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.algorithms.Engine;
import dev.varve.algorithms.EngineSettings;
import dev.varve.algorithms.LocalEngine;
import dev.varve.algorithms.ResultSink;
import dev.varve.algorithms.library.Algorithms;
import dev.varve.algorithms.plan.Strategy;
import dev.varve.algorithms.step.RowSink;
import dev.varve.queryjob.FlinkEngine;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Message;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.testkit.Definitions;
import dev.varve.testkit.Histories;
import dev.varve.testkit.Oracle;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded random histories against a naive replay and JGraphT, under many settings of both engines. */
class EngineIT {
    private static final int ROUNDS = 6;

    @TempDir
    Path folder;

    static Stream<Arguments> localSettings() {
        return allSettings().filter(each -> each.get()[0].equals(false));
    }

    static Stream<Arguments> flinkSettings() {
        return allSettings().filter(each -> each.get()[0].equals(true));
    }

    private static Stream<Arguments> allSettings() {
        List<Arguments> all = new ArrayList<>();
        for (boolean flink : new boolean[] {false, true}) {
            for (int batchSize : new int[] {1, 7, 32, 64}) {
                for (int parallelism = 1; parallelism <= 3; parallelism++) {
                    // A cluster is slow to start, so there the kernels take turns, and each still meets every other
                    // setting.
                    for (boolean vector : flink ? List.of((batchSize + parallelism) % 2 == 0) : List.of(true, false)) {
                        all.add(Arguments.of(
                                flink,
                                new EngineSettings(parallelism, batchSize, vector)
                                        .with(flink ? Strategy.PARTITIONED : Strategy.LANES),
                                all.size()));
                    }
                }
            }
        }
        return all.stream();
    }

    @ParameterizedTest(name = "flink={0} {1} seed={2}")
    @MethodSource("localSettings")
    void answersAsTheOracleDoes(boolean flink, EngineSettings settings, int seed) {
        try (Engine engine = flink ? new FlinkEngine(settings) : new LocalEngine(settings)) {
            for (int i = 0; i < (flink ? 1 : 4); i++) {
                Random random = new Random(1000L * i + seed * 7919L);
                List<Activity> history = Histories.random(random.nextLong(), 900, 5 + random.nextInt(150));
                // A full batch and a part of one; on Flink, each batch is a job.
                Snapshots snapshots = Histories.snapshots(random.nextLong(), flink ? settings.batchSize() + 2 : 70);
                check(new Case(folder.resolve("g" + i), history, random.nextInt(3) > 0, snapshots), engine);
            }
        }
    }

    @Tag("extended")
    @ParameterizedTest(name = "flink={0} {1} seed={2}")
    @MethodSource("flinkSettings")
    void answersAsTheOracleDoesOnFlink(boolean flink, EngineSettings settings, int seed) {
        answersAsTheOracleDoes(flink, settings, seed);
    }

    /** Partitions beyond 8 and 64 add levels to the tree that joins components. 0 stands for streaming. */
    @ParameterizedTest
    @ValueSource(ints = {0, 2, 9, 20, 70})
    void answersSoWithManyPartitionsOrWithoutArcsInMemory(int partitions) {
        for (int seed = 0; seed < 6; seed++) {
            Random random = new Random(31L * partitions + seed);
            List<Activity> history =
                    Histories.random(random.nextLong(), 1500, 5 + random.nextInt(seed % 2 == 0 ? 30 : 400));
            int batchSize = 1 + random.nextInt(40);
            try (Engine engine = partitions == 0
                    ? DirectEngine.streamed(batchSize)
                    : DirectEngine.partitioned(partitions, batchSize)) {
                Case given = new Case(folder.resolve("g" + seed), history, seed % 3 > 0, Histories.snapshots(seed, 40));
                check(given, engine);
                if (partitions == 0) {
                    given.compare(engine, "degree", Map.of(), 0, Definitions::degrees);
                    given.compare(
                            engine,
                            "rwr",
                            Map.of("source", given.source, "iterations", "3"),
                            1e-12,
                            each -> Definitions.walkWithRestart(each, Set.of(given.source), 0.85, 3));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void coversEmptySnapshotsAndAnEdgeThatComesAndGoes(boolean flink) {
        List<Activity> history = new ArrayList<>();
        for (int time = 10; time < 60; time++) {
            history.add(Activity.edge(time, time % 2 == 0 ? Op.ADD_EDGE : Op.REMOVE_EDGE, "0", "1")
                    .withWeight(time));
        }
        history.addAll(List.of(
                Activity.edge(20, Op.ADD_EDGE, "1", "2"),
                Activity.vertex(50, Op.REMOVE_VERTEX, "2"),
                Activity.vertex(61, Op.REMOVE_VERTEX, "0"),
                Activity.vertex(61, Op.REMOVE_VERTEX, "1")));
        // More partitions than vertices.
        EngineSettings settings = new EngineSettings(4, 0, true).with(flink ? Strategy.PARTITIONED : Strategy.AUTO);
        try (Engine engine = flink ? new FlinkEngine(settings) : new LocalEngine(settings)) {
            check(new Case(folder.resolve("a"), history, true, Snapshots.evenly(64, 0, 63)), engine);
            check(new Case(folder.resolve("b"), history, true, Snapshots.at(0, 1, 2, 3)), engine);
        }
    }

    /** Large enough for several tasks of threads, blocks of messages and pieces of the store. */
    @Tag("extended")
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void agreesOnAGraphOfManyBlocks(boolean flink) {
        Random random = new Random(3);
        List<Activity> history = IntStream.range(0, 120_000)
                .mapToObj(i -> Activity.edge(
                                random.nextInt(100),
                                Op.ADD_EDGE,
                                "" + (int) (40_000 * Math.pow(random.nextDouble(), 3)),
                                "" + random.nextInt(40_000))
                        .withWeight(random.nextInt(100)))
                .toList();
        EngineSettings settings = new EngineSettings(3, 0, true).with(flink ? Strategy.PARTITIONED : Strategy.LANES);
        try (Engine engine = flink ? new FlinkEngine(settings) : new LocalEngine(settings)) {
            check(new Case(folder, history, flink, Snapshots.at(10, 20, 99)), engine);
        }
    }

    /** More snapshots than a batch has lanes, with every kind of window and view. */
    @ParameterizedTest
    @EnumSource(names = {"AUTO", "SNAPSHOTS", "INCREMENTAL"})
    void answersSoUnderEachPlan(Strategy strategy) {
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(97L * seed + strategy.ordinal());
            // Histories without removals of vertices are replayed in bulk.
            boolean plain = seed % 2 == 0;
            List<Activity> history = Histories.random(random.nextLong(), 1500, 5 + random.nextInt(200)).stream()
                    .filter(a -> !plain || a.op() != Op.REMOVE_VERTEX)
                    .toList();
            Case given = new Case(
                    folder.resolve("g" + seed),
                    history,
                    random.nextInt(3) > 0,
                    Histories.snapshots(random.nextLong(), seed % 5 == 0 ? 140 : 20));
            try (Engine engine = new LocalEngine(new EngineSettings(1 + seed % 3, 0, true).with(strategy))) {
                if (strategy == Strategy.INCREMENTAL) {
                    checkPathsAndComponents(given, engine);
                } else {
                    check(given, engine);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "INCREMENTAL"})
    void answersSoWhenEachTaskHasSnapshotsOfItsOwn(Strategy strategy) {
        try (Engine engine = new FlinkEngine(new EngineSettings(3, 0, true).with(strategy))) {
            Case given =
                    new Case(folder, Histories.random(5, 900, 60), true, Histories.snapshots(strategy.ordinal(), 200));
            checkPathsAndComponents(given, engine);
        }
    }

    /** Weights that fit the ring of buckets, that just fill it, and that need the heap, around a hub with many arcs. */
    @ParameterizedTest
    @ValueSource(ints = {3, 12, 40})
    void findsDistancesOverAnyRangeOfWeights(int bits) {
        Random random = new Random(bits);
        List<Activity> history = IntStream.range(0, 4000)
                .mapToObj(i -> Activity.edge(
                                i, Op.ADD_EDGE, "" + (i % 4 == 0 ? 0 : random.nextInt(700)), "" + random.nextInt(700))
                        .withWeight(Math.scalb(1 + random.nextInt(8) / 8.0, random.nextInt(bits))))
                .toList();
        Case given = new Case(
                folder, history, true, Snapshots.evenly(5, 2000, 4000).withWindow(Span.parse("3000", TimeScale.TICKS)));
        for (Strategy strategy : List.of(Strategy.SNAPSHOTS, Strategy.INCREMENTAL)) {
            try (Engine engine = new LocalEngine(new EngineSettings(2, 0, true).with(strategy))) {
                checkPathsAndComponents(given, engine);
            }
        }
    }

    /** The heap holds the edges of only a few snapshots at once, so they are counted first and loaded in parts. */
    @Test
    void answersSoWhenTheEdgesAreLoadedInParts() {
        Random random = new Random(4);
        List<Activity> history = IntStream.range(0, 60_000)
                .mapToObj(i -> Activity.edge(i, Op.ADD_EDGE, "" + random.nextInt(300), "" + random.nextInt(300))
                        .withWeight(1 + random.nextInt(9)))
                .toList();
        Case given = new Case(
                folder,
                history,
                true,
                Snapshots.evenly(20, 3000, 60_000).withWindow(Span.parse("3000", TimeScale.TICKS)));
        List<String> plans = new ArrayList<>();
        try (Engine engine = new LocalEngine(new EngineSettings(1, 0, true, 8_600_000, Strategy.AUTO, true))) {
            checkPathsAndComponents(given, engine);
            engine.run(Algorithms.named("wcc").request(given.graph, Map.of(), given.snapshots), new ResultSink() {
                @Override
                public RowSink snapshot(long time, boolean converged) {
                    return (vertex, values) -> {};
                }

                @Override
                public void notice(Message sentence) {
                    plans.add(sentence.toString());
                }
            });
        }
        assertThat(plans).hasSizeGreaterThan(1).allMatch(plan -> plan.startsWith("Plan for"));
    }

    private static void check(Case given, Engine engine) {
        given.compare(
                engine,
                "pagerank",
                Map.of("iterations", "" + ROUNDS),
                1e-12,
                each -> Oracle.pageRank(each, ROUNDS, false));
        if (!(engine instanceof FlinkEngine) || given.snapshots.size() > 32) {
            given.compare(
                    engine, "pagerank", Map.of("precision", "single"), 7e-6, each -> Oracle.pageRank(each, 120, false));
        }
        given.compare(
                engine,
                "pagerank",
                Map.of("weighted", "true", "damping", "0.85", "tolerance", "1e-4"),
                6e-4,
                each -> Oracle.pageRank(each, 80, true));
        checkPathsAndComponents(given, engine);
    }

    private static void checkPathsAndComponents(Case given, Engine engine) {
        given.compare(
                engine, "sssp", Map.of("source", given.source), 0, each -> Oracle.distances(each, given.source, true));
        given.compare(
                engine, "bfs", Map.of("source", given.source), 0, each -> Oracle.distances(each, given.source, false));
        given.compare(engine, "wcc", Map.of(), 0, Oracle::components);
    }
}
