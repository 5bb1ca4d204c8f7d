package dev.varve.algorithms.step;

/** What one partition sends to another for the next superstep. */
public sealed interface Message {
    /** The sender. */
    int from();

    /**
     * Values for a block of vertices.
     *
     * @param lanes for each vertex, the lanes that it has values for
     * @param values vertex by vertex and lane by lane
     */
    record Block(int from, int[] vertices, long[] lanes, double[] values) implements Message {}

    /**
     * Goes to every partition in every superstep but the last, so that all agree on which lanes are done.
     *
     * @param busy the lanes that the sender needs more supersteps for
     * @param totals the sender's part of sums over the whole graph
     */
    record Status(int from, long busy, double[] totals) implements Message {}
}
