package dev.varve.cypher.syntax;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.expression.Expression.Call;
import dev.varve.schemas.expression.Expression.Literal;
import dev.varve.schemas.expression.Expression.Name;
import dev.varve.schemas.expression.Expression.Operation;
import dev.varve.schemas.expression.Operator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Questions about syntax trees. */
public final class Trees {
    private static final int MAX_SHOWN = 8;

    private Trees() {}

    /** The variables that an expression names, including any that it binds itself. */
    public static Set<String> variables(Expression expression) {
        return variables(Stream.of(expression));
    }

    public static Set<String> variables(Stream<Expression> expressions) {
        return expressions
                .flatMap(Trees::nodes)
                .filter(Name.class::isInstance)
                .map(name -> ((Name) name).path().get(0))
                .collect(Collectors.toSet());
    }

    /** The name, if the expression is a variable and no more. */
    public static @Nullable String variable(Expression expression) {
        return expression instanceof Name name && name.path().size() == 1
                ? name.path().get(0)
                : null;
    }

    /** A value that is equal for expressions that differ only in where they stand, and in the case of functions. */
    public static Object shape(Expression node) {
        Object head = node instanceof Name name
                ? name.path()
                : node instanceof Literal literal
                        ? Optional.ofNullable(literal.value())
                        : node instanceof Operation operation
                                ? operation.operator()
                                : node instanceof Call call
                                        ? call.function().toLowerCase(Locale.ROOT)
                                        : ((Form) node).head();
        return List.of(
                node.getClass(),
                head,
                node.operands().stream().map(Trees::shape).toList());
    }

    /** An expression as a plan shows it. */
    public static String text(Expression node) {
        List<String> parts = node.operands().stream()
                .map(each -> each instanceof Operation inner
                                && inner.operands().size() > 1
                                && inner.operator() != Operator.LIST
                        ? "(" + text(each) + ")"
                        : text(each))
                .toList();
        if (node instanceof Name name) {
            return String.join(".", name.path()).replaceFirst("^ ", "_");
        } else if (node instanceof Literal literal) {
            return literal.value() instanceof String text ? quote(text) : String.valueOf(literal.value());
        } else if (node instanceof Operation operation) {
            return switch (operation.operator()) {
                case LIST -> parts.size() > MAX_SHOWN ? "[" + parts.size() + " values]" : parts.toString();
                case SUBSCRIPT -> parts.get(0) + "[" + parts.get(1) + "]";
                case IS_NULL -> parts.get(0) + " IS NULL";
                case NOT, NEGATE -> operation.operator() + " " + parts.get(0);
                default -> String.join(" " + operation.operator() + " ", parts);
            };
        } else if (node instanceof Form.HasLabels test) {
            return parts.get(0) + ":" + String.join(":", test.head());
        } else if (node instanceof Form.Parameter || node instanceof Form.Subquery) {
            return (node instanceof Form.Parameter ? "$" : "") + ((Form) node).head();
        } else if (node instanceof Form.Comprehension each) {
            return each.kind().name().toLowerCase(Locale.ROOT) + "(" + each.variable() + " IN " + parts.get(0)
                    + " WHERE " + parts.get(1) + ")";
        }
        Object head = node instanceof Call call
                ? call.function()
                : node instanceof Form.Aggregate call ? call.function() : ((Form) node).head();
        return head + "(" + String.join(", ", parts) + ")";
    }

    /** The operands of all outer {@code AND}s, in order. */
    public static List<Expression> conjuncts(Expression test) {
        return test instanceof Operation all && all.operator() == Operator.AND
                ? all.operands().stream()
                        .flatMap(each -> conjuncts(each).stream())
                        .toList()
                : List.of(test);
    }

    /** Those outside subqueries. */
    public static List<Form.Aggregate> aggregates(Expression expression) {
        return expression.nodes().stream()
                .filter(Form.Aggregate.class::isInstance)
                .map(Form.Aggregate.class::cast)
                .toList();
    }

    /** Whether computing a node for more rows than the query says could fail, or give other results. */
    public static boolean dependsOnPlace(Expression node) {
        return isCall(node, "rand")
                || (node instanceof Operation each
                        && (each.operator() == Operator.DIVIDE || each.operator() == Operator.MODULO)
                        && !(each.operands().get(1) instanceof Literal));
    }

    public static boolean isCall(Expression node, String function) {
        return node instanceof Call call && call.function().equalsIgnoreCase(function);
    }

    /** The nodes of an expression, and of its subqueries. */
    public static Stream<Expression> nodes(Expression expression) {
        return expression.nodes().stream()
                .flatMap(node -> node instanceof Form.Subquery inner ? nodes(inner.query()) : Stream.of(node));
    }

    static Stream<Expression> nodes(Statement.Union query) {
        return query.parts().stream()
                .flatMap(List::stream)
                .flatMap(Clause::expressions)
                .flatMap(Trees::nodes);
    }
}
