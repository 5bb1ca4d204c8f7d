package dev.varve.schemas.expression;

import dev.varve.schemas.BadInputException;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Turns a syntax tree into a tree of {@link Term}s. Parts that name nothing are computed once, here. */
public record TermCompiler<R>(Scope<R> scope) {
    /** @throws ExpressionException if a name or a function is unknown, or a constant part cannot be computed */
    public Term<R> compile(Expression expression) {
        Term<R> own = scope.override(expression);
        if (own != null) {
            return own;
        } else if (expression instanceof Expression.Literal literal) {
            return new Term.Constant<>(literal.value());
        } else if (expression instanceof Expression.Name name) {
            return ExpressionException.at(name.position(), () -> scope.resolve(name));
        }
        List<Term<R>> operands =
                expression.operands().stream().map(this::compile).toList();
        Term<R> term = ExpressionException.at(
                expression.position(),
                () -> expression instanceof Expression.Call call
                        ? call(call, operands)
                        : operation((Expression.Operation) expression, operands));
        return operands.stream().allMatch(Term.Constant.class::isInstance) ? folded(term) : term;
    }

    /** The value of an expression that {@link Expression#isConstant is constant}. */
    public static @Nullable Object valueOf(Expression constant, ZoneId zone) {
        Scope<Object> none = new Scope<>() {
            @Override
            public Term<Object> resolve(Expression.Name name) {
                throw new IllegalArgumentException(name + " is not constant");
            }

            @Override
            public ZoneId zone() {
                return zone;
            }
        };
        return new TermCompiler<>(none).compile(constant).value(constant);
    }

    /** @throws ExpressionException unless the value is true, false or null */
    public static @Nullable Boolean truth(@Nullable Object value, int position) {
        if (value == null || value instanceof Boolean) {
            return (Boolean) value;
        }
        throw new ExpressionException(
                position,
                "this gives " + Values.describe(value)
                        + " and not true or false; compare it with something, as in amount > 0.");
    }

    @SuppressWarnings("NullAway") // A term of constants never looks at its row.
    private Term<R> folded(Term<R> term) {
        return new Term.Constant<>(term.value(null));
    }

    private Term<R> call(Expression.Call call, List<Term<R>> arguments) {
        if (call.function().equalsIgnoreCase(Functions.COALESCE)) {
            return row -> {
                Object value = null;
                for (int i = 0; i < arguments.size() && value == null; i++) {
                    value = arguments.get(i).value(row);
                }
                return value;
            };
        }
        Functions.Function function = Functions.named(call.function(), scope.zone());
        if (arguments.size() != 1) {
            throw new BadInputException(call.function() + "() takes one argument; give it exactly one.");
        }
        Term<R> argument = arguments.get(0);
        return row -> {
            Object value = argument.value(row);
            return value == null
                    ? null
                    : ExpressionException.<@Nullable Object>at(call.position(), () -> function.apply(value));
        };
    }

    private Term<R> operation(Expression.Operation operation, List<Term<R>> operands) {
        Operator operator = operation.operator();
        if (operator == Operator.LIST) {
            return row -> operands.stream()
                    .<@Nullable Object>map(each -> each.value(row))
                    .toList();
        }
        Term<R> left = operands.get(0);
        Term<R> right = operands.get(operands.size() - 1);
        int position = operation.position();
        return switch (operator) {
            case AND, OR, XOR -> logical(operation, operands);
            case NOT -> row -> Values.not(truth(left.value(row), position));
            case IS_NULL -> row -> left.value(row) == null;
            case EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST -> comparison(operator, left, right);
            case IN -> membership(position, left, right);
            case STARTS_WITH -> onText(left, right, String::startsWith);
            case ENDS_WITH -> onText(left, right, String::endsWith);
            case CONTAINS -> onText(left, right, String::contains);
            case SUBSCRIPT -> guarded(position, row -> element(left.value(row), right.value(row)));
            case NEGATE -> guarded(position, row -> Arithmetic.negate(left.value(row)));
            default -> guarded(position, row -> Arithmetic.apply(operator, left.value(row), right.value(row)));
        };
    }

    private Term<R> guarded(int position, Term<R> term) {
        return row -> ExpressionException.<@Nullable Object>at(position, () -> term.value(row));
    }

    /** Three-valued logic. {@code AND} and {@code OR} stop at the first operand that decides them. */
    private Term<R> logical(Expression.Operation operation, List<Term<R>> operands) {
        int[] positions =
                operation.operands().stream().mapToInt(Expression::position).toArray();
        boolean exclusive = operation.operator() == Operator.XOR;
        boolean decisive = operation.operator() != Operator.AND;
        return row -> {
            boolean unknown = false;
            boolean result = !decisive;
            for (int i = 0; i < positions.length; i++) {
                Boolean truth = truth(operands.get(i).value(row), positions[i]);
                if (truth == null) {
                    unknown = true;
                } else if (truth == decisive && !exclusive) {
                    return truth;
                } else if (truth == decisive) {
                    result = !result;
                }
            }
            return unknown ? null : result;
        };
    }

    private Term<R> comparison(Operator operator, Term<R> left, Term<R> right) {
        Term<R> general = row -> Values.compare(operator, left.value(row), right.value(row));
        double bound = right instanceof Term.Constant<R> constant ? Values.exactly(constant.constant()) : Double.NaN;
        if (Double.isNaN(bound) || !(left instanceof Term.Numeric<R> column)) {
            return general;
        }
        return row -> {
            double number = column.number(row);
            return Double.isNaN(number) ? general.value(row) : (Object) operator.holds(number, bound);
        };
    }

    /** A constant list of strings, which may hold thousands of ids, becomes a hash set. */
    private Term<R> membership(int position, Term<R> left, Term<R> right) {
        if (right instanceof Term.Constant<R> constant
                && constant.constant() instanceof List<?> list
                && !list.isEmpty()
                && list.stream().allMatch(String.class::isInstance)) {
            Set<?> texts = new HashSet<>(list);
            return row -> {
                Object value = left.value(row);
                return value == null ? null : texts.contains(value);
            };
        }
        return guarded(position, row -> Values.isIn(left.value(row), right.value(row)));
    }

    private Term<R> onText(Term<R> left, Term<R> right, BiPredicate<String, String> test) {
        return row -> (left.value(row) instanceof String text && right.value(row) instanceof String part)
                ? test.test(text, part)
                : null;
    }

    /** A negative index counts from the end. */
    public static @Nullable Object element(@Nullable Object subject, @Nullable Object key) {
        if (subject instanceof List<?> list && key instanceof Long index) {
            long place = index < 0 ? index + list.size() : index;
            return place >= 0 && place < list.size() ? list.get((int) place) : null;
        } else if (subject instanceof ZonedDateTime time && key instanceof String field) {
            return Datetimes.field(field).applyAsLong(time);
        } else if (subject instanceof CalendarDuration duration && key instanceof String field) {
            return duration.field(field);
        } else if (subject instanceof Map<?, ?> map && key instanceof String name) {
            return map.get(name);
        } else if (subject == null || key == null) {
            return null;
        }
        throw new BadInputException(Values.describe(subject) + " has no part under " + Values.describe(key)
                + "; use a whole number for a list, or a field's name for a datetime.");
    }
}
