package dev.varve.state.query;

/**
 * A neighbour that a vertex has at either of two times.
 *
 * @param id the neighbour's
 * @param direction of the edges to it, at the second time unless it was removed
 * @param change what became of it from the first time to the second
 */
public record Tie(String id, Direction direction, Change change) {
    /** At which of the two times the neighbour is there. */
    public enum Change {
        /** At both. */
        KEPT,
        /** Only at the second. */
        ADDED,
        /** Only at the first. */
        REMOVED
    }
}
