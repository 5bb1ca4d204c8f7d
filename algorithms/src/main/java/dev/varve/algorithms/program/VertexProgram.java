package dev.varve.algorithms.program;

/**
 * A program for one static graph, which Varve runs on many snapshots at once.
 *
 * <p>In each round, every active vertex sends a message along its arcs. Then every vertex that is active or has
 * received a message is updated. A vertex is active after {@link #initial} and after {@link #update}, unless that call
 * {@link Vertex#halt halts} it. A snapshot is done when no vertex is active.
 */
public non-sealed interface VertexProgram extends GraphProgram {
    /** Returns how the messages to a vertex are combined. A minimum or a maximum ignores messages that are NaN. */
    Combiner combiner();

    /** Returns a vertex's initial value. */
    double initial(Vertex vertex);

    /** Returns what an active vertex sends in the next round, by default its value. Called after each new value. */
    default double message(Vertex vertex) {
        return vertex.value();
    }

    /**
     * Returns a message as it arrives along an arc, by default unchanged. The weight is 1 unless the description is
     * weighted. One call may serve all snapshots in which a vertex sends the same message.
     */
    default double along(double message, double weight) {
        return message;
    }

    /**
     * Returns a vertex's next value.
     *
     * @param received the combined messages, or the combiner's {@link Combiner#identity identity} if there were none
     */
    double update(Vertex vertex, double received);
}
