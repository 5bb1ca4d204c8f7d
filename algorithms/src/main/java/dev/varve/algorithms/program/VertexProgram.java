package dev.varve.algorithms.program;

/**
 * A program for one static graph, which Varve runs on many snapshots at once.
 *
 * <p>In each round, every active vertex sends a message along its arcs. Then every vertex that is active or has got a
 * message is updated. A vertex is active after {@link #initial} and after {@link #update}, unless that call {@link
 * Vertex#halt halts} it. A snapshot is done when none is active.
 */
public non-sealed interface VertexProgram extends GraphProgram {
    /** How the messages to a vertex become one. A minimum or a maximum takes NaN for no message. */
    Combiner combiner();

    /** A vertex's first value. */
    double initial(Vertex vertex);

    /** What an active vertex sends in the next round. Called right after it gets its value. */
    default double message(Vertex vertex) {
        return vertex.value();
    }

    /**
     * What a message becomes along an arc, whose weight is 1 unless the description is weighted. It may be called just
     * once for all snapshots in which a vertex sends the same.
     */
    default double along(double message, double weight) {
        return message;
    }

    /**
     * A vertex's next value.
     *
     * @param received the combiner's {@link Combiner#identity identity} if nothing came
     */
    double update(Vertex vertex, double received);
}
