package dev.varve.algorithms.program;

import dev.varve.schemas.BadInputException;

/** A vertex in one snapshot. It is valid only during one call to a {@link VertexProgram}. */
public interface Vertex {
    /** Returns the vertex's number, which is the same in all snapshots of one commit. Numbers sort as ids do. */
    int number();

    /** Returns the vertex's id. This is much slower than {@link #number}. */
    String id();

    /** Returns the vertex's current value. */
    double value();

    /**
     * Returns one of the vertex's properties, or NaN if it has no number under that name.
     *
     * @throws BadInputException if no vertex has ever had the property
     */
    default double property(String name) {
        throw new UnsupportedOperationException("this vertex has no properties");
    }

    /** Returns the current round: 0 in {@link VertexProgram#initial}, then 1, 2 and so on. */
    int round();

    /** Returns the number of out-neighbours. A weighted program sees more arcs if a pair has several labels. */
    int outDegree();

    /** Returns the number of in-neighbours. */
    int inDegree();

    /** Returns the number of vertices in the snapshot. */
    long vertexCount();

    /** Deactivates the vertex: it sends nothing in the next round, and is not updated until a message arrives. */
    void halt();

    /** Contributes a value to one of the snapshot's {@link Description#aggregates aggregates}. */
    void aggregate(int index, double value);

    /** Returns one of the snapshot's aggregates from the previous round. */
    double aggregated(int index);
}
