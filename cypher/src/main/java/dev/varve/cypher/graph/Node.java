package dev.varve.cypher.graph;

import java.io.Serializable;

/** A vertex as a value. Its labels and properties depend on the lane, so they are looked up when needed. */
public record Node(int vertex) implements Serializable {
    @Override
    public String toString() {
        return "a node";
    }
}
