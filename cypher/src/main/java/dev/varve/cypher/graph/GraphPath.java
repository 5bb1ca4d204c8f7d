package dev.varve.cypher.graph;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A path as a value. */
public record GraphPath(Node start, List<Relationship> relationships) implements Serializable {
    public List<Node> nodes() {
        List<Node> nodes = new ArrayList<>(List.of(start));
        relationships.forEach(next ->
                nodes.add(new Node(next.otherEnd(nodes.get(nodes.size() - 1).vertex()))));
        return nodes;
    }

    @Override
    public String toString() {
        return "a path";
    }
}
