package dev.varve.cypher.plan;

import dev.varve.cypher.function.GraphFunctions;
import dev.varve.cypher.match.TimeLimit;
import dev.varve.cypher.match.Traversal;
import dev.varve.cypher.plan.QueryGraph.Condition;
import dev.varve.cypher.plan.QueryGraph.Edge;
import dev.varve.cypher.syntax.Form;
import dev.varve.cypher.syntax.Trees;
import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.expression.Expression.Call;
import dev.varve.schemas.expression.Expression.Operation;
import dev.varve.schemas.expression.ExpressionException;
import dev.varve.schemas.expression.Operator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The conditions on a relationship of variable length that its search can test at each step. They are still tested as a whole. */
final class PathConditions {
    final List<Traversal.Test> tests = new ArrayList<>();
    /** As {@link Traversal#maxSpan}. */
    long maxSpan = -1;
    /** Whether a test reads a variable of an earlier clause. */
    boolean correlated;
    /** The conditions on the path or its relationships that the tests at each step do not decide. */
    final List<Condition> undecided = new ArrayList<>();

    private final QueryGraph pattern;
    private final Edge edge;
    private final PlanContext context;
    private final Set<String> paths;

    PathConditions(QueryGraph pattern, Edge edge, PlanContext context) {
        this.pattern = pattern;
        this.edge = edge;
        this.context = context;
        paths = pattern.paths().stream()
                .filter(path -> path.elements().contains(edge.variable()))
                .map(QueryGraph.NamedPath::variable)
                .collect(Collectors.toSet());
        for (Condition condition : pattern.conditions()) {
            Expression test = condition.expression();
            if (test instanceof Form.Comprehension each && addTest(each)) {
                continue;
            } else if (test instanceof Call call
                    && Trees.isCall(call, GraphFunctions.RISING)
                    && (isPath(call.operands().get(0))
                            || isRelationships(call.operands().get(0)))) {
                long span = call.operands().size() == 1 ? TimeLimit.NONE : Math.max(0, span(call, context));
                maxSpan = maxSpan < 0 ? span : Math.min(maxSpan, span);
            }
            if (Trees.variables(test).stream().anyMatch(name -> name.equals(edge.variable()) || paths.contains(name))) {
                undecided.add(condition);
            }
        }
    }

    /** The second argument of {@code rising}, if it is constant. */
    static long span(Call rising, PlanContext context) {
        Object given = TimeConstraints.constant(rising.operands().get(1), context);
        return given == null
                ? TimeLimit.NONE
                : Math.max(
                        -TimeLimit.NONE,
                        Math.min(
                                TimeLimit.NONE,
                                ExpressionException.at(
                                        rising.position(), () -> GraphFunctions.maxSpan(given, context.scale()))));
    }

    private boolean addTest(Form.Comprehension each) {
        boolean all = each.kind() == Form.Comprehension.Kind.ALL;
        boolean ofNodes = isOfPath(each.list(), "nodes");
        Set<String> others = new HashSet<>(Trees.variables(each.test()));
        others.remove(each.variable());
        if (!(all || each.kind() == Form.Comprehension.Kind.NONE)
                || !(ofNodes || isRelationships(each.list()))
                || !Collections.disjoint(others, pattern.own())) {
            return false;
        }
        tests.add(context.compileTest(
                each.variable(),
                ofNodes,
                all ? each.test() : new Operation(Operator.NOT, List.of(each.test()), each.position())));
        correlated |= !others.isEmpty();
        return true;
    }

    private boolean isRelationships(Expression list) {
        return (edge.length() != null && edge.variable().equals(Trees.variable(list)))
                || isOfPath(list, "relationships");
    }

    private boolean isOfPath(Expression list, String function) {
        return Trees.isCall(list, function) && isPath(list.operands().get(0));
    }

    private boolean isPath(Expression expression) {
        return paths.contains(Trees.variable(expression));
    }
}
