package dev.varve.cypher.graph;

import java.io.Serializable;
import java.util.Comparator;

/**
 * An edge or a contact as a value. Its components are its identity.
 *
 * @param time 0 for an edge
 * @param ordinal counts the edge's earlier contacts at the same time
 */
public record Relationship(int src, int dst, int label, long time, int ordinal) implements Serializable {
    public static final Comparator<Relationship> ORDER = Comparator.comparingInt(Relationship::src)
            .thenComparingInt(Relationship::dst)
            .thenComparingInt(Relationship::label)
            .thenComparingLong(Relationship::time)
            .thenComparingInt(Relationship::ordinal);

    public int otherEnd(int vertex) {
        return src == vertex ? dst : src;
    }

    @Override
    public String toString() {
        return "a relationship";
    }
}
