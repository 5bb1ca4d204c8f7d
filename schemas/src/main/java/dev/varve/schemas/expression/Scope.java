package dev.varve.schemas.expression;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** What the names in an expression mean for one kind of row. */
public interface Scope<R> {
    /** @throws ExpressionException if the name cannot be used here */
    Term<R> resolve(Expression.Name name);

    /** Compiles a node in a way of its own; null to leave it to the {@link TermCompiler}. */
    default @Nullable Term<R> override(Expression node) {
        return null;
    }

    /** The zone of datetimes. */
    ZoneId zone();
}
