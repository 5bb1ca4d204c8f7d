package dev.varve.algorithms.program;

/** A vertex in one snapshot, for the length of one call to a {@link VertexProgram}. */
public interface Vertex {
    /** The same in all snapshots of one commit. A smaller number is a smaller id. */
    int number();

    /** Much slower than its number. */
    String id();

    double value();

    /** 0 for the initial value, and then from 1 on. */
    int round();

    /** How many vertices its arcs lead to. In a weighted program it has more arcs where a pair has several labels. */
    int outDegree();

    int inDegree();

    /** How many vertices the snapshot has. */
    long vertexCount();

    /** Sends nothing in the next round, and is not updated until a message comes. */
    void halt();

    /** Adds to one of the {@link Description#aggregates aggregates}. */
    void aggregate(int index, double value);

    /** An aggregate as the last round left it. */
    double aggregated(int index);
}
