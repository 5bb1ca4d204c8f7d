package dev.varve.state.query;

/**
 * A neighbour that a vertex has at either of two times.
 *
 * @param id the neighbour's id
 * @param direction the direction of its edges at the second time or, if it was removed, at the first
 */
public record Tie(String id, Direction direction, Change change) {
    /** How the neighbour changed from the first time to the second. */
    public enum Change {
        /** A neighbour at both times. */
        KEPT,
        /** A neighbour only at the second time. */
        ADDED,
        /** A neighbour only at the first time. */
        REMOVED
    }
}
