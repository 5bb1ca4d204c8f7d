package dev.varve.cypher.plan;

import dev.varve.cypher.runtime.Frame;
import dev.varve.cypher.syntax.PathPattern;
import dev.varve.cypher.syntax.PathPattern.Arrow;
import dev.varve.cypher.syntax.Trees;
import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.expression.Expression.Operation;
import dev.varve.schemas.expression.Operator;
import dev.varve.schemas.expression.Term;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One clause's pattern as a graph, with its conditions.
 *
 * @param given the variables that earlier clauses have bound
 */
public record QueryGraph(
        List<String> nodes,
        List<Edge> edges,
        List<NamedPath> paths,
        List<Condition> conditions,
        Set<String> given,
        int position) {
    /**
     * A relationship of the pattern.
     *
     * @param left with {@code right}, indexes of nodes
     * @param length null for exactly one relationship
     */
    public record Edge(
            String variable,
            int left,
            int right,
            Arrow arrow,
            List<String> types,
            PathPattern.@Nullable Length length,
            PathPattern.Selector selector) {
        boolean isShortest() {
            return selector != PathPattern.Selector.EVERY;
        }

        boolean isSingle() {
            return length == null && !isShortest();
        }

        int min() {
            return length == null ? 1 : length.min();
        }

        int max() {
            return length == null ? 1 : length.max();
        }

        int otherEnd(int node) {
            return node == left ? right : left;
        }

        Arrow arrowFrom(int node) {
            return node == left ? arrow : arrow.reversed();
        }
    }

    /** @param elements the variables of its nodes and relationships, in turn */
    public record NamedPath(String variable, List<String> elements) {}

    /**
     * One of the tests that a match must pass.
     *
     * @param variables those that must be bound before it is made
     */
    public record Condition(Expression expression, Term<Frame> test, Set<String> variables) {}

    /** The variables that the clause binds itself. */
    Set<String> own() {
        return Stream.of(
                        nodes.stream(),
                        edges.stream().map(Edge::variable),
                        paths.stream().map(NamedPath::variable))
                .flatMap(each -> each)
                .filter(name -> !given.contains(name))
                .collect(Collectors.toSet());
    }

    /** The indexes of two nodes, if a condition says only that they differ. */
    int @Nullable [] differingNodes(Condition condition) {
        if (condition.expression instanceof Operation test && test.operator() == Operator.NOT_EQUAL) {
            int[] both = test.operands().stream()
                    .mapToInt(each -> nodes.indexOf(Objects.toString(Trees.variable(each), "")))
                    .toArray();
            return both[0] < 0 || both[1] < 0 ? null : both;
        }
        return null;
    }
}
