package dev.varve.cypher.compile;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.cypher.plan.Demand;
import dev.varve.cypher.runtime.Frame;
import dev.varve.cypher.runtime.Holding;
import dev.varve.cypher.runtime.LaneTotals;
import dev.varve.cypher.runtime.Pipeline;
import dev.varve.cypher.runtime.Sink;
import dev.varve.cypher.syntax.Clause;
import dev.varve.cypher.syntax.Form;
import dev.varve.cypher.syntax.PathPattern;
import dev.varve.cypher.syntax.Trees;
import dev.varve.schemas.expression.Expression.Name;
import dev.varve.schemas.expression.ExpressionException;
import dev.varve.schemas.expression.Term;
import dev.varve.state.internal.replay.Lanes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Compiles the queries within expressions. Each runs for all the row's lanes, which are then narrowed to those that agree with the first. */
final class Subqueries {
    private Subqueries() {}

    static Term<Frame> compile(ExpressionCompiler outer, Form.Subquery form) {
        Form.Subquery.Kind kind = form.kind();
        if (kind == Form.Subquery.Kind.PATTERN) {
            requireKnown(outer.variables, form);
        }
        Demand.Kind demand = kind == Form.Subquery.Kind.LIST
                ? Demand.Kind.ROWS
                : kind == Form.Subquery.Kind.COUNT ? Demand.Kind.COUNTS : Demand.Kind.EXISTENCE;
        Variables visible = new Variables(outer.variables.named(), Map.of(), Set.of());
        for (String name : Trees.variables(form)) {
            if (outer.variables.hidden().contains(name) && visible.get(name) == null) {
                visible = visible.with(name, keyOf(outer, name, form));
            }
        }
        Variables inner = visible;
        outer.compilation.describe("Subquery", form.head(), Double.NaN);
        QueryCompiler.Compiled query = outer.compilation.indented(
                () -> QueryCompiler.compile(outer.compilation, form.query(), inner, demand, false));
        return switch (demand) {
            case EXISTENCE -> frame -> exists(query.pipeline(), frame);
            case COUNTS -> frame -> count(query.pipeline(), frame);
            case ROWS -> frame -> list(query.pipeline(), query.slots()[0], frame);
        };
    }

    /** After grouping, a variable is still there if it is a key. Otherwise a pattern would silently take its name for a new one. */
    private static Variables.Variable keyOf(ExpressionCompiler outer, String name, Form.Subquery form) {
        Variables.Computed key = outer.variables.computed().get(Trees.shape(new Name(List.of(name), 0)));
        if (key == null) {
            throw new ExpressionException(
                    form.position(),
                    quote(name)
                            + " cannot be used here, after rows are grouped or made distinct; give it a column of its own.");
        }
        return key.value();
    }

    private static void requireKnown(Variables variables, Form.Subquery form) {
        for (String name : ((Clause.Match) form.query().parts().get(0).get(0))
                .paths()
                .get(0)
                .elements()) {
            if (!PathPattern.isAnonymous(name)
                    && variables.get(name) == null
                    && !variables.hidden().contains(name)) {
                throw new ExpressionException(
                        form.position(),
                        "a bare pattern cannot introduce the variable " + quote(name)
                                + "; leave the name out, or write EXISTS { } around it.");
            }
        }
    }

    private static boolean exists(Pipeline query, Frame frame) {
        long lanes = frame.lanes;
        long[] found = {0};
        query.run(frame, lanes, own -> {
            found[0] |= own;
            return ~found[0];
        });
        frame.lanes = lanes;
        return frame.narrow(found[0]);
    }

    private static long count(Pipeline query, Frame frame) {
        long lanes = frame.lanes;
        LaneTotals totals = new LaneTotals(frame.graph.laneCount());
        query.run(frame, lanes, own -> {
            if (frame.counts == null) {
                totals.add(own, 1);
            } else {
                totals.add(own, frame.counts);
            }
            return Sink.ALL;
        });
        long[] counts = new long[frame.graph.laneCount()];
        totals.drainTo(counts);
        long first = counts[Long.numberOfTrailingZeros(lanes)];
        frame.lanes = lanes & Lanes.matching(counts.length, lane -> counts[lane] == first);
        return first;
    }

    private static List<@Nullable Object> list(Pipeline query, int slot, Frame frame) {
        long first = Long.lowestOneBit(frame.lanes);
        long[] agreeing = {frame.lanes};
        List<@Nullable Object> values = new ArrayList<>();
        Holding holding = new Holding(frame.limits);
        query.run(frame, frame.lanes, own -> {
            agreeing[0] &= (own & first) == 0 ? ~own : own;
            if ((own & first) != 0) {
                values.add(frame.slots[slot]);
                holding.add(Long.BYTES, frame.slots[slot]);
            }
            return agreeing[0];
        });
        holding.release();
        frame.lanes = agreeing[0];
        return values;
    }
}
