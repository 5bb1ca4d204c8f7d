package dev.varve.state.query;

import java.util.Optional;

/** A vertex or an edge that differs between two times. One side is empty if it was added or removed. */
public sealed interface Difference {
    /** A change in a vertex's existence, labels or properties. */
    record OfVertex(Optional<VertexState> before, Optional<VertexState> after) implements Difference {}

    /** A change in an edge's existence, weight or properties. */
    record OfEdge(Optional<EdgeState> before, Optional<EdgeState> after) implements Difference {}
}
