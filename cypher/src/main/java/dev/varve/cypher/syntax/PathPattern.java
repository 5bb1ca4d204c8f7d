package dev.varve.cypher.syntax;

import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.expression.Expression.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Nodes with a relationship between each two. Elements without a name get one that starts with a space.
 *
 * @param variable null if the path has no name
 */
public record PathPattern(
        @Nullable String variable,
        Selector selector,
        List<NodePattern> nodes,
        List<RelationshipPattern> relationships,
        int position) {
    /** Which of the paths between two nodes match. */
    public enum Selector {
        EVERY,
        SHORTEST,
        ALL_SHORTEST
    }

    /** Seen from the node on the left. */
    public enum Arrow {
        OUT,
        IN,
        EITHER;

        public Arrow reversed() {
            return this == OUT ? IN : this == IN ? OUT : EITHER;
        }
    }

    /** {@code (variable:Label {key: value})}. */
    public record NodePattern(String variable, List<Label> labels, Form.MapLiteral properties, int position) {}

    /** A node's label or a relationship's type. */
    public record Label(String name, int position) {}

    /** {@code *min..max}. */
    public record Length(int min, int max) {
        public static final int UNBOUNDED = Integer.MAX_VALUE;
    }

    /**
     * {@code -[variable:TYPE *min..max {key: value}]->}.
     *
     * @param types any of which will do; empty for all
     * @param length null for exactly one relationship, which the variable then holds without a list
     */
    public record RelationshipPattern(
            String variable,
            List<Label> types,
            Arrow arrow,
            @Nullable Length length,
            Form.MapLiteral properties,
            int position) {}

    public static boolean isAnonymous(String variable) {
        return variable.startsWith(" ");
    }

    /** Those of the nodes and relationships, from left to right. */
    public List<String> elements() {
        List<String> all = new ArrayList<>(List.of(nodes.get(0).variable));
        for (int i = 0; i < relationships.size(); i++) {
            all.add(relationships.get(i).variable);
            all.add(nodes.get(i + 1).variable);
        }
        return all;
    }

    Stream<Expression> expressions() {
        return Stream.of(
                        nodes.stream().map(NodePattern::properties),
                        relationships.stream().map(RelationshipPattern::properties),
                        Stream.concat(elements().stream(), Stream.ofNullable(variable))
                                .map(name -> new Name(List.of(name), position)))
                .flatMap(each -> each);
    }
}
