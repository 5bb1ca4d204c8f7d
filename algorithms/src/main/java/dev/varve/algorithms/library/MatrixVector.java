package dev.varve.algorithms.library;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Layout;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Step;
import dev.varve.schemas.BadInputException;
import dev.varve.state.replay.VertexStates;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A vector times the matrix of weights, once or repeatedly: a vertex gets the sum of weight times value over its
 * in-arcs.
 *
 * @param sources where the vector starts as 1; none for everywhere
 * @param property which gives the start instead, if it is not empty
 */
record MatrixVector(int rounds, int[] sources, String property) implements Program {
    private static final Parameter ITERATIONS = new Parameter("iterations", "N", "1", "How many times to multiply.");
    private static final Parameter SOURCES =
            Parameter.vertices("source", "Start with 1 only here, and not everywhere.");
    private static final Parameter PROPERTY =
            new Parameter("property", "NAME", "", "Start with each vertex's number of this name, or 0.");

    static final Algorithm ALGORITHM = new Algorithm(
            "spmv",
            "Multiply a vector by the matrix of weights: each vertex sums weight times value over its in-arcs.",
            List.of(new Column("spmv", Column.Type.SCORE)),
            List.of(ITERATIONS, SOURCES, PROPERTY),
            "--source alice --iterations 3",
            MatrixVector::of);

    private static Program of(Settings settings) {
        if (settings.has(SOURCES) && settings.has(PROPERTY)) {
            throw new BadInputException("--source and --property each give the vector; leave out one of them.");
        }
        return new MatrixVector(
                settings.count(ITERATIONS),
                settings.has(SOURCES) ? settings.vertices(SOURCES) : new int[0],
                settings.has(PROPERTY) ? settings.text(PROPERTY) : "");
    }

    @Override
    public Layout layout() {
        return new Layout(Layout.Grouping.BOTH_WAYS, Layout.Detail.SIGNED_WEIGHTS);
    }

    @Override
    public int bytesForEachValue() {
        return 2 * Double.BYTES;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, Workers workers) {
        Product product = new Product(batch, kernel, workers);
        LaneValues.Doubles vector = product.input;
        fill(batch, product);
        return new Step() {
            private int round;

            @Override
            public long advance(Inbox inbox, Outbox outbox) {
                if (round++ > 0) {
                    product.multiply(batch.inArcs(), batch.allLanes(), inbox);
                    product.forEach(
                            batch.allLanes(),
                            0,
                            (row, lane, none) -> vector.set(
                                    vector.at(row) + lane,
                                    requireFinite(product.output.get(product.output.at(row) + lane))));
                }
                long lanes = round > rounds ? 0 : batch.allLanes();
                product.share(lanes, outbox);
                return lanes;
            }

            @Override
            public double value(int row, int lane) {
                return vector.get(vector.at(row) + lane);
            }
        };
    }

    private void fill(Batch batch, Product product) {
        LaneValues.Doubles vector = product.input;
        if (property.isEmpty()) {
            product.forEach(
                    batch.allLanes(),
                    0,
                    (row, lane, none) -> vector.set(
                            vector.at(row) + lane,
                            sources.length == 0 || Arrays.binarySearch(sources, batch.vertices()[row]) >= 0 ? 1 : 0));
            return;
        }
        BitSet own = new BitSet();
        own.set(batch.partition().from(), batch.partition().to());
        new VertexStates(batch.graph(), batch.snapshots(), batch.isWhole() ? null : own, false, life -> {})
                .forEachWithProperties((vertex, lane, properties) -> {
                    if (properties.get(property) instanceof Number number) {
                        vector.set(vector.at(batch.ownRow(vertex)) + lane, number.doubleValue());
                    }
                });
    }

    private static double requireFinite(double value) {
        if (!Double.isFinite(value)) {
            throw new BadInputException("spmv's values have outgrown a double; give fewer --iterations.");
        }
        return value + 0.0;
    }
}
