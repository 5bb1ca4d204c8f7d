package dev.varve.queryjob;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.EngineSettings;
import dev.varve.algorithms.library.Algorithms;
import dev.varve.algorithms.plan.Strategy;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.state.internal.store.StoreView;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.apache.flink.api.common.Plan;
import org.apache.flink.api.common.operators.base.DeltaIterationBase;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The structure of the dataflow. Its answers are compared with an oracle in the integration tests. */
class DeltaJobTest {
    private static final int EDGES = 60_000;

    @TempDir
    static Path folder;

    private static StoreView graph;
    private static FlinkEngine engine;

    /** At time 0 a ring, on which PageRank converges at once; by time 1 many random edges; at time 2 a negative one. */
    @BeforeAll
    static void start() {
        Random random = new Random(1);
        try (StoreImport adding = Store.at(folder).startImport(true)) {
            for (int i = 0; i < EDGES / 2; i++) {
                adding.add(Activity.edge(0, Op.ADD_EDGE, "" + i, "" + (i + 7919) % (EDGES / 2)));
                adding.add(
                        Activity.edge(1, Op.ADD_EDGE, "" + random.nextInt(EDGES / 2), "" + random.nextInt(EDGES / 2)));
            }
            adding.add(Activity.edge(2, Op.ADD_EDGE, "5", "6").withWeight(-1));
            graph = adding.commit(TimeScale.TICKS);
        }
        engine = new FlinkEngine(new EngineSettings(3, 0, true).with(Strategy.PARTITIONED));
    }

    @AfterAll
    static void stop() {
        engine.close();
    }

    @Test
    void theWorksetShrinksAsLanesConvergeAndEachTaskHoldsItsShare() {
        run(request("pagerank", Map.of(), 0, 1));
        long[] workset = engine.worksetBytes();
        assertThat(workset[workset.length / 2]).isPositive().isLessThan(workset[1] * 9 / 10);
        assertThat(workset[workset.length - 1]).isZero();
        assertThat(engine.largestPartition()).isBetween(EDGES * 30L / 100, EDGES * 40L / 100);
    }

    @Test
    void componentsTakeFewSuperstepsWhateverTheDiameter() {
        run(request("wcc", Map.of(), 0));
        assertThat(engine.worksetBytes()).hasSizeLessThanOrEqualTo(5);
    }

    @Test
    void aRefusalInATaskReachesTheUserAsItIs() {
        assertThatThrownBy(() -> run(request("sssp", Map.of("source", "0"), 2)))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("the edge from '5' to '6'");
    }

    @Test
    @SuppressWarnings("deprecation")
    void itIsADeltaIterationWithoutKryo() {
        Plan plan = DeltaJob.plan(BatchPlan.of(request("wcc", Map.of(), 0), new EngineSettings(2, 0, true)), "unused");
        assertThat(plan.getDataSinks().iterator().next().getInput()).isInstanceOf(DeltaIterationBase.class);
        assertThat(plan.getExecutionConfig().hasGenericTypesDisabled()).isTrue();
    }

    private static AlgorithmRequest request(String algorithm, Map<String, String> parameters, long... times) {
        return Algorithms.named(algorithm).request(graph, parameters, Snapshots.at(times));
    }

    private static void run(AlgorithmRequest request) {
        engine.run(request, (time, converged) -> (vertex, value) -> {});
    }
}
