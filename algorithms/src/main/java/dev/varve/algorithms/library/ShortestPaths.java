package dev.varve.algorithms.library;

import dev.varve.algorithms.batch.ArcStream;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Layout;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Step;
import dev.varve.state.segment.Region;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The least total weight, or the fewest hops, from a source. Hops in a whole graph are found by {@link Levels}. Paths
 * that cross partitions arrive at mixed levels and are left to {@link Distances}, so that a level costs no superstep.
 */
record ShortestPaths(int source, boolean weighted) implements Program.Streaming {
    static final Parameter SOURCE = new Parameter("source", "V", "", "The vertex to start from.");

    static final Algorithm BY_WEIGHT = new Algorithm(
            "sssp",
            "Find the least total weight from a source to each vertex.",
            List.of(new Column("distance", Column.Type.DISTANCE)),
            List.of(SOURCE),
            "--source alice --every 1mo",
            settings -> new ShortestPaths(settings.vertex(SOURCE), true));

    static final Algorithm BY_HOPS = new Algorithm(
            "bfs",
            "Find the fewest hops from a source to each vertex.",
            List.of(new Column("distance", Column.Type.DISTANCE)),
            List.of(SOURCE),
            "--source alice --at 2024-03-01",
            settings -> new ShortestPaths(settings.vertex(SOURCE), false));

    @Override
    public Layout layout() {
        return new Layout(Layout.Grouping.BY_SOURCE, weighted);
    }

    @Override
    public int bytesForEachValue() {
        return Double.BYTES;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, Workers workers) {
        int row = batch.ownRow(source);
        return batch.isWhole() && batch.arcs().weights() == null
                ? new Levels(batch, row, workers)
                : new Distances(batch, row, workers);
    }

    /** Bellman and Ford's rounds, each over the arcs of the vertices that the last one improved. */
    @Override
    public Step stream(ArcStream arcs, Workers workers) {
        Batch batch = arcs.batch();
        LaneValues.Doubles distances = LaneValues.packed(0, batch.rows(), batch.lanes());
        double[] known = distances.values;
        Arrays.fill(known, Double.POSITIVE_INFINITY);
        Arrays.fill(known, distances.at(source), distances.at(source + 1), 0);
        BitSet improved = Region.setOf(source);
        while (!improved.isEmpty()) {
            BitSet sources = (BitSet) improved.clone();
            improved.clear();
            arcs.forEachFrom(sources, (from, to, lanes, weight) -> {
                for (long left = sources.get(from) || improved.get(from) ? lanes : 0; left != 0; left &= left - 1) {
                    int lane = Long.numberOfTrailingZeros(left);
                    if (known[distances.at(from) + lane] + weight < known[distances.at(to) + lane]) {
                        known[distances.at(to) + lane] = known[distances.at(from) + lane] + weight;
                        improved.set(to);
                    }
                }
            });
        }
        return Step.finished((row, lane) -> DistanceTable.orNone(known[distances.at(row) + lane]));
    }
}
