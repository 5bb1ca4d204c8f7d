package dev.varve.state.query;

import java.util.Optional;

/** A vertex or an edge that is not the same at two times. One side is empty if it was added or removed. */
public sealed interface Difference {
    /** Of a vertex's existence or properties. */
    record OfVertex(Optional<VertexState> before, Optional<VertexState> after) implements Difference {}

    /** Of an edge's existence, weight or properties. */
    record OfEdge(Optional<EdgeState> before, Optional<EdgeState> after) implements Difference {}
}
