package dev.varve.algorithms.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.algorithms.Engine;
import dev.varve.algorithms.EngineSettings;
import dev.varve.algorithms.LocalEngine;
import dev.varve.algorithms.program.Combiner;
import dev.varve.algorithms.program.Description;
import dev.varve.algorithms.program.Vertex;
import dev.varve.algorithms.program.VertexProgram;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.state.internal.store.StoreView;
import dev.varve.state.query.Direction;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Features that the examples do not use. The examples are compared with oracles in the integration tests. */
class VertexRoundsTest {
    @TempDir
    Path folder;

    /**
     * One round against the arcs: the weighted sum of what comes, plus the lowest and the highest number of any vertex.
     */
    public static class Backwards implements VertexProgram {
        @Override
        public Description description() {
            return new Description("backwards", "")
                    .weighted()
                    .direction(Direction.IN)
                    .aggregates(Combiner.MIN, Combiner.MAX);
        }

        @Override
        public Combiner combiner() {
            return Combiner.SUM;
        }

        @Override
        public double initial(Vertex vertex) {
            vertex.aggregate(0, 100 * vertex.number());
            vertex.aggregate(1, 1000 * vertex.number());
            return vertex.inDegree();
        }

        @Override
        public double along(double message, double weight) {
            return message * weight;
        }

        @Override
        public double update(Vertex vertex, double received) {
            vertex.halt();
            return received + vertex.aggregated(0) + vertex.aggregated(1);
        }
    }

    /** Only c sends, and it sends infinity. */
    public static class Overflowing implements VertexProgram {
        @Override
        public Description description() {
            return new Description("overflowing", "");
        }

        @Override
        public Combiner combiner() {
            return Combiner.SUM;
        }

        @Override
        public double initial(Vertex vertex) {
            if (!vertex.id().equals("c")) {
                vertex.halt();
            }
            return vertex.id().equals("c") ? Double.POSITIVE_INFINITY : 0;
        }

        @Override
        public double update(Vertex vertex, double received) {
            vertex.halt();
            return received > 0 ? 1 : 2;
        }
    }

    @Test
    void sumsAlongWeightsAgainstTheArcsWithAggregatesForEachSnapshot() {
        assertThat(run(new Backwards()))
                .containsExactly(
                        "1 b 2102.0",
                        "1 c 2100.0",
                        "2 a 2000.0",
                        "2 b 2002.0",
                        "2 c 1995.0",
                        "3 a 2000.0",
                        "3 b 2002.0",
                        "3 c 1995.0");
    }

    @Test
    void anInfiniteMessageStaysInTheLanesOfItsArcAndWakesOnlyItsTarget() {
        assertThat(run(new Overflowing()))
                .containsExactly(
                        "1 b 0.0", "1 c 2.0", "2 a 1.0", "2 b 0.0", "2 c 2.0", "3 a 1.0", "3 b 0.0", "3 c 2.0");
    }

    private List<String> run(VertexProgram program) {
        StoreView graph;
        try (StoreImport adding = Store.at(folder).startImport(true)) {
            adding.add(Activity.edge(1, Op.ADD_EDGE, "b", "c").withWeight(2));
            adding.add(Activity.edge(2, Op.ADD_EDGE, "c", "a").withWeight(-5));
            graph = adding.commit(TimeScale.TICKS);
        }
        List<String> rows = new ArrayList<>();
        try (Engine engine = new LocalEngine(new EngineSettings(2, 0, true))) {
            engine.run(
                    ProgramLoader.describe(program, List.of()).request(graph, Map.of(), Snapshots.at(1, 2, 3)),
                    (time, converged) -> (vertex, values) ->
                            rows.add(time + " " + graph.numbered().id(vertex) + " " + values[0]));
        }
        return rows;
    }
}
