package dev.varve.algorithms.program;

import dev.varve.schemas.BadInputException;

/**
 * A user's algorithm: a {@link VertexProgram} or a {@link LaneProgram}. The class needs a public constructor without
 * arguments, and must be listed in its jar's {@code META-INF/services/dev.varve.algorithms.program.GraphProgram}.
 *
 * <p>Every process creates and configures its own instance. Several threads then call it at once, so it must not change
 * its fields after that. A vertex whose final value is NaN or infinite gets no result row.
 */
public sealed interface GraphProgram permits VertexProgram, LaneProgram {
    /** Returns the program's name, parameters and requirements. */
    Description description();

    /** Reads the arguments before the run. The message of a {@link BadInputException} is shown to the user as is. */
    default void configure(Arguments arguments) {}
}
