package dev.varve.algorithms.program;

import dev.varve.schemas.BadInputException;

/**
 * A user's algorithm, at either level. It needs a public constructor without arguments, and its name in a jar's {@code
 * META-INF/services/dev.varve.algorithms.program.GraphProgram}.
 *
 * <p>Every process makes its own instance and configures it. After that, several threads call it at once, so it must
 * change none of its fields. A vertex whose value ends as NaN or infinite gets no row.
 */
public sealed interface GraphProgram permits VertexProgram, LaneProgram {
    Description description();

    /** Reads the parameters. A {@link BadInputException} reaches the user as it is. */
    default void configure(Arguments arguments) {}
}
