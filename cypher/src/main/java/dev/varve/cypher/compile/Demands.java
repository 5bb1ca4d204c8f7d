package dev.varve.cypher.compile;

import dev.varve.cypher.function.Aggregates;
import dev.varve.cypher.plan.Demand;
import dev.varve.cypher.syntax.Clause;
import dev.varve.cypher.syntax.Form;
import dev.varve.cypher.syntax.Trees;
import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.expression.Expression.Name;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Works out what the clauses after a pattern need of its matches. */
final class Demands {
    private Demands() {}

    static Demand of(List<Clause> following, Demand.Kind atEnd, Variables variables) {
        if (following.isEmpty()) {
            return new Demand(Set.of(), atEnd);
        } else if (following.get(0) instanceof Clause.Projection next && !next.star()) {
            List<Form.Aggregate> aggregates = next.items().stream()
                    .flatMap(item -> Trees.aggregates(item.expression()).stream())
                    .toList();
            boolean random = next.expressions().flatMap(Trees::nodes).anyMatch(node -> Trees.isCall(node, "rand"));
            if (!random
                    && (next.distinct() || !aggregates.isEmpty())
                    && aggregates.stream()
                            .allMatch(each -> Aggregates.ignoresRepeats(each)
                                    || each.function().equals("count"))) {
                Set<String> read = new HashSet<>();
                next.items().forEach(item -> addRead(item.expression(), variables, read));
                return new Demand(
                        read,
                        aggregates.stream().allMatch(Aggregates::ignoresRepeats)
                                ? Demand.Kind.EXISTENCE
                                : Demand.Kind.COUNTS);
            }
        }
        Set<String> read = new HashSet<>();
        for (Clause clause : following) {
            read.addAll(Trees.variables(clause.expressions()));
            if (clause instanceof Clause.Projection projection) {
                read.addAll(projection.star() ? variables.visible() : List.of());
                break;
            }
        }
        return new Demand(read, Demand.Kind.ROWS);
    }

    /** Whether it is {@code count(*)}, or counts a variable that is never null. */
    static boolean countsRows(Form.Aggregate call, Variables variables) {
        Variables.Variable counted = call.operands().isEmpty()
                ? null
                : variables.get(Objects.toString(Trees.variable(call.operands().get(0)), " "));
        return call.function().equals("count")
                && !call.distinct()
                && (call.operands().isEmpty() || (counted != null && counted.neverNull()));
    }

    private static void addRead(Expression node, Variables variables, Set<String> read) {
        if (node instanceof Name || node instanceof Form.Subquery) {
            read.addAll(Trees.variables(node));
        } else if (!(node instanceof Form.Aggregate call && countsRows(call, variables))) {
            node.operands().forEach(operand -> addRead(operand, variables, read));
        }
    }
}
