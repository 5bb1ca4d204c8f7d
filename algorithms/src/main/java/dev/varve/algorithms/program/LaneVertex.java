package dev.varve.algorithms.program;

import dev.varve.schemas.BadInputException;

/** A vertex in all lanes of a batch. It is valid only during one call to a {@link LaneProgram}. */
public interface LaneVertex {
    /** Returns the vertex's {@link Vertex#number number}. */
    int number();

    /** Returns the vertex's id. This is much slower than {@link #number}. */
    String id();

    /** Returns the current round, counted from 0. */
    int round();

    /** Returns the number of lanes in the batch. */
    int lanes();

    /** Returns the time of a lane's snapshot. */
    long time(int lane);

    /** Returns the mask of the lanes in which the vertex exists. */
    long presence();

    /** Returns the vertex's value in a lane, which is initially 0. */
    double value(int lane);

    /**
     * Returns one of the vertex's properties in a lane, or NaN if it has no number under that name.
     *
     * @throws BadInputException if no vertex has ever had the property
     */
    default double property(String name, int lane) {
        throw new UnsupportedOperationException("this vertex has no properties");
    }

    /** Sets the value in a lane. Neighbours see it in the next round. */
    void set(int lane, double value);

    /** Returns the arcs that leave the vertex. */
    LaneArcs outArcs();

    /** Returns the arcs that arrive at the vertex. */
    LaneArcs inArcs();

    /** Contributes a value to one of a lane's {@link Description#aggregates aggregates}. */
    void aggregate(int index, int lane, double value);

    /** Returns one of a lane's aggregates from the previous round. */
    double aggregated(int index, int lane);
}
