package dev.varve.algorithms.program;

/** A vertex in all lanes of a batch, for the length of one call to a {@link LaneProgram}. */
public interface LaneVertex {
    /** See {@link Vertex#number}. */
    int number();

    /** Much slower than its number. */
    String id();

    /** From 0 on. */
    int round();

    int lanes();

    long time(int lane);

    /** The lanes in which it exists. */
    long presence();

    /** At first 0. */
    double value(int lane);

    void set(int lane, double value);

    LaneArcs outArcs();

    LaneArcs inArcs();

    /** Adds to one of the {@link Description#aggregates aggregates}. */
    void aggregate(int index, int lane, double value);

    /** An aggregate as the last round left it. */
    double aggregated(int index, int lane);
}
