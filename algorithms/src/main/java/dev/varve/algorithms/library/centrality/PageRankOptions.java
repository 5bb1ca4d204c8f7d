package dev.varve.algorithms.library.centrality;

import dev.varve.algorithms.definition.AlgorithmContext;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * The options that the random-walk algorithms share.
 *
 * @param damping the probability of following an arc
 * @param tolerance 0 to run exactly {@code rounds} rounds
 */
record PageRankOptions(double damping, int rounds, double tolerance) implements Serializable {
    private static final int USUAL_ROUNDS = 40;
    private static final Parameter<Integer> ITERATIONS =
            Parameter.rounds("iterations", 0, "Run exactly N rounds, with no tolerance.");
    private static final ValueType<Double> POSITIVE = ValueType.number(value -> value > 0, "a number above 0");
    private static final Parameter<Double> TOLERANCE = Parameter.of(
                    "tolerance", "X", POSITIVE, "Stop a snapshot when its ranks change by less than X in total.")
            .withDefault("1e-6");
    private static final Parameter<Integer> MAX_ITERATIONS = Parameter.rounds(
                    "max-iterations", 0, "Give up on the tolerance after N rounds, with a warning.")
            .withDefault("1000");
    private static final Parameter<Double> DAMPING = Parameter.of(
                    "damping", "X", ValueType.FRACTION, "The probability of following an edge.")
            .withDefault("0.85");

    /** The given parameters, followed by those of these options. */
    static List<Parameter<?>> parameters(Parameter<?>... others) {
        return Stream.<Parameter<?>>concat(Stream.of(others), Stream.of(ITERATIONS, TOLERANCE, MAX_ITERATIONS, DAMPING))
                .toList();
    }

    /** A guess for the planner. */
    int expectedRounds() {
        return tolerance == 0 ? rounds : Math.min(rounds, USUAL_ROUNDS);
    }

    static PageRankOptions of(AlgorithmContext context) {
        boolean exact = context.has(ITERATIONS);
        if (exact && (context.has(TOLERANCE) || context.has(MAX_ITERATIONS))) {
            throw BadInputException.of(
                    "{iterations} runs a fixed number of rounds; leave out either it, or {tolerance} and {max-iterations}.");
        }
        int rounds = context.get(exact ? ITERATIONS : MAX_ITERATIONS);
        return new PageRankOptions(context.get(DAMPING), rounds, exact ? 0 : context.get(TOLERANCE));
    }
}
