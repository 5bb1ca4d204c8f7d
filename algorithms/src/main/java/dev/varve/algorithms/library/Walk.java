package dev.varve.algorithms.library;

import dev.varve.schemas.BadInputException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * How far a random walk is followed.
 *
 * @param damping the chance of following an arc
 * @param tolerance 0 to run exactly {@code rounds} rounds
 */
record Walk(double damping, int rounds, double tolerance) implements Serializable {
    private static final Parameter ITERATIONS =
            new Parameter("iterations", "N", "", "Run exactly N rounds, and not to a tolerance.");
    private static final Parameter TOLERANCE =
            new Parameter("tolerance", "X", "1e-6", "Stop a snapshot when its ranks change by less than X in all.");
    private static final Parameter MAX_ITERATIONS =
            new Parameter("max-iterations", "N", "1000", "Give up on the tolerance after N rounds, with a warning.");
    private static final Parameter DAMPING = new Parameter("damping", "X", "0.85", "The chance of following an edge.");

    /** A walk's parameters after some others. */
    static List<Parameter> parameters(Parameter... others) {
        return Stream.concat(Stream.of(others), Stream.of(ITERATIONS, TOLERANCE, MAX_ITERATIONS, DAMPING))
                .toList();
    }

    static Walk of(Settings settings) {
        boolean exact = settings.has(ITERATIONS);
        if (exact && (settings.has(TOLERANCE) || settings.has(MAX_ITERATIONS))) {
            throw new BadInputException(
                    "--iterations runs a fixed number of rounds; leave out either it, or --tolerance and --max-iterations.");
        }
        return new Walk(
                settings.share(DAMPING),
                settings.count(exact ? ITERATIONS : MAX_ITERATIONS),
                exact ? 0 : settings.number(TOLERANCE, value -> value > 0, "a number above 0"));
    }
}
