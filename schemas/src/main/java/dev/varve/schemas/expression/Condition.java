package dev.varve.schemas.expression;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * An expression that a user gave as a filter. Its errors name the parameter and the position in the text.
 *
 * @param parameter the name of the parameter that held the text
 */
public record Condition(String parameter, String text, Expression expression) {
    /** @throws BadInputException if the text is not an expression */
    public static Condition parse(String parameter, String text) {
        try {
            return new Condition(parameter, text, Parser.parse(text));
        } catch (ExpressionException e) {
            throw explain(parameter, text, e);
        }
    }

    /** This condition with its syntax tree rewritten. */
    public Condition map(UnaryOperator<Expression> change) {
        try {
            return new Condition(parameter, text, change.apply(expression));
        } catch (ExpressionException e) {
            throw explain(parameter, text, e);
        }
    }

    /**
     * Returns a test that passes the rows for which the expression is true, and not those for which it is null. Both
     * this method and the test throw {@link BadInputException} if the expression cannot be computed.
     */
    public <R> Predicate<R> compile(Scope<R> scope) {
        try {
            Term<R> term = new TermCompiler<>(scope).compile(expression);
            return row -> {
                try {
                    return Boolean.TRUE.equals(TermCompiler.truth(term.value(row), expression.position()));
                } catch (ExpressionException e) {
                    throw explain(parameter, text, e);
                }
            };
        } catch (ExpressionException e) {
            throw explain(parameter, text, e);
        }
    }

    private static BadInputException explain(String parameter, String text, ExpressionException mistake) {
        int position = text.codePointCount(0, mistake.position()) + 1;
        return BadInputException.of(
                mistake,
                "{%s} has a mistake at position %d of %s: %s",
                parameter,
                position,
                quote(text),
                mistake.getMessage());
    }
}
