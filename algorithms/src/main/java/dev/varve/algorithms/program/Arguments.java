package dev.varve.algorithms.program;

import dev.varve.schemas.BadInputException;

/**
 * The values of a program's parameters. Each method throws {@link BadInputException} for one that is missing or unfit.
 */
public interface Arguments {
    String text(String parameter);

    /** Finite. */
    double number(String parameter);

    /** The {@link Vertex#number number} of the vertex with the given id. */
    int vertex(String parameter);
}
