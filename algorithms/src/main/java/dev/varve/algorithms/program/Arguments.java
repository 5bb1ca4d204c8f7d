package dev.varve.algorithms.program;

import dev.varve.schemas.BadInputException;

/**
 * The values of a program's parameters. Each method throws {@link BadInputException} if its value is missing or
 * invalid.
 */
public interface Arguments {
    /** Returns the parameter's value as text. */
    String text(String parameter);

    /** Returns the parameter's value as a finite number. */
    double number(String parameter);

    /** Returns the {@link Vertex#number number} of the vertex whose id is the parameter's value. */
    int vertex(String parameter);
}
