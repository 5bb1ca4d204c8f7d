package dev.varve.schemas.expression;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import java.util.List;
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

    /** Whether some row could make the test throw. Comparisons, tests of text and logic on those cannot. */
    public boolean canFail() {
        return !isSafeTest(expression);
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

    private static boolean isSafeTest(Expression test) {
        if (!(test instanceof Expression.Operation operation)) {
            return false;
        }
        Operator operator = operation.operator();
        List<Expression> operands = operation.operands();
        if (List.of(Operator.AND, Operator.OR, Operator.XOR, Operator.NOT).contains(operator)) {
            return operands.stream().allMatch(Condition::isSafeTest);
        }
        boolean inList = operator == Operator.IN
                && operands.get(1) instanceof Expression.Operation list
                && list.operator() == Operator.LIST;
        return (operator.isComparison() || operator.testsText() || operator == Operator.IS_NULL || inList)
                && operands.stream().allMatch(each -> each instanceof Expression.Name || each.isConstant());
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
