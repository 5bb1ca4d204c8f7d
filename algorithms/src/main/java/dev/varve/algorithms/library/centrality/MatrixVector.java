package dev.varve.algorithms.library.centrality;

import dev.varve.algorithms.batch.ArcLayout;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmContext;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.SparseMatrixProduct;
import dev.varve.algorithms.step.Step;
import dev.varve.algorithms.step.VertexProperty;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import java.util.Arrays;
import java.util.List;

/**
 * Multiplies a vector by the weight matrix, once or repeatedly: each vertex gets the sum of weight times value over its
 * in-arcs.
 *
 * @param sources the vertices whose initial value is 1; empty for all
 * @param property if not empty, the vertex property that gives the initial values instead
 */
public record MatrixVector(int rounds, int[] sources, String property) implements Program {
    private static final Parameter<Integer> ITERATIONS =
            Parameter.rounds("iterations", 0, "How many times to multiply.").withDefault("1");
    private static final Parameter<String> SOURCES = Parameter.vertex(
                    "source", "Start with 1 at this vertex and 0 elsewhere.")
            .repeatable();
    private static final Parameter<String> PROPERTY =
            Parameter.of("property", "NAME", ValueType.TEXT, "Start with this numeric vertex property, or 0.");

    public static final AlgorithmDefinition ALGORITHM = new AlgorithmDefinition(
            "spmv",
            "Multiply a vector by the matrix of weights: each vertex sums weight times value over its in-arcs.",
            List.of(ResultColumn.score("spmv")),
            List.of(ITERATIONS, SOURCES, PROPERTY),
            "source=alice iterations=3",
            MatrixVector::of);

    private static Program of(AlgorithmContext context) {
        if (context.has(SOURCES) && context.has(PROPERTY)) {
            throw BadInputException.of("{source} and {property} both set the initial vector; leave out one of them.");
        }
        int[] sources = context.has(SOURCES) ? context.vertices(SOURCES) : new int[0];
        return new MatrixVector(context.get(ITERATIONS), sources, context.has(PROPERTY) ? context.get(PROPERTY) : "");
    }

    @Override
    public ArcLayout layout() {
        return new ArcLayout(ArcLayout.Grouping.BOTH_WAYS, ArcLayout.Detail.SIGNED_WEIGHTS);
    }

    @Override
    public int bytesPerValue() {
        return (property.isEmpty() ? 2 : 3) * Double.BYTES;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, WorkerPool workers) {
        SparseMatrixProduct product = new SparseMatrixProduct(batch, kernel, workers);
        fill(batch, product);
        return new Step() {
            private int round;

            @Override
            public long advance(Inbox inbox, Outbox outbox) {
                if (round++ > 0) {
                    product.multiply(batch.inArcs(), batch.allLanes(), inbox);
                    product.forEach(batch.allLanes(), 0, (row, lane, none) -> {
                        product.input.set(row, lane, requireFinite(product.output.get(row, lane)));
                    });
                }
                long lanes = round > rounds ? 0 : batch.allLanes();
                product.share(lanes, outbox);
                return lanes;
            }

            @Override
            public double value(int row, int lane) {
                return product.input.get(row, lane);
            }
        };
    }

    private void fill(Batch batch, SparseMatrixProduct product) {
        if (property.isEmpty()) {
            product.forEach(batch.allLanes(), 0, (row, lane, none) -> {
                boolean isSource = sources.length == 0 || Arrays.binarySearch(sources, batch.vertices()[row]) >= 0;
                product.input.set(row, lane, isSource ? 1 : 0);
            });
            return;
        }
        LaneValues.Doubles given = VertexProperty.read(batch, property);
        product.forEach(batch.allLanes(), 0, (row, lane, none) -> {
            boolean known = (batch.presence()[row] >>> lane & 1) != 0 && !Double.isNaN(given.get(row, lane));
            product.input.set(row, lane, known ? given.get(row, lane) : 0);
        });
    }

    private static double requireFinite(double value) {
        if (!Double.isFinite(value)) {
            throw BadInputException.of("spmv's values have outgrown a double; give fewer {iterations}.");
        }
        return value + 0.0;
    }
}
