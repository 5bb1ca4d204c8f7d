package dev.varve.schemas.expression;

import java.time.ZoneId;

/** What the names in an expression mean for one kind of row. */
public interface Scope<R> {
    /** @throws ExpressionException if the name cannot be used here */
    Term<R> resolve(Expression.Name name);

    /** The zone of datetimes. */
    ZoneId zone();
}
