package dev.varve.cypher.plan;

import dev.varve.cypher.graph.Statistics;
import dev.varve.cypher.match.Traversal;
import dev.varve.cypher.runtime.Frame;
import dev.varve.cypher.runtime.PlanLine;
import dev.varve.schemas.TimeScale;
import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.expression.Term;
import java.time.ZoneId;

/** What the planner needs from the query around a pattern. */
public interface PlanContext {
    Statistics statistics();

    boolean hasContacts();

    TimeScale scale();

    ZoneId zone();

    boolean profiles();

    int slot(String variable);

    /** Whether a variable is known to hold one relationship, or null. */
    boolean isRelationship(String variable);

    Term<Frame> compile(Expression expression);

    /** Compiles a test of one more variable. */
    Traversal.Test compileTest(String variable, boolean ofNodes, Expression test);

    /** Adds a line to the query's plan. */
    PlanLine describe(String step, String details, double estimate);
}
