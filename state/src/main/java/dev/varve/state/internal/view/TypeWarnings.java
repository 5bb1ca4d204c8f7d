package dev.varve.state.internal.view;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.Decimals;
import dev.varve.schemas.Message;
import dev.varve.schemas.expression.Expression;
import dev.varve.schemas.expression.Operator;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Warns of tests between values whose types never match, or match in only some activities. */
record TypeWarnings(ValueTypes types, Consumer<Message> warnings) {
    /** Checks a comparison or a test of text. */
    void check(Operator operator, Expression left, Expression right) {
        String parameter = types.subject().parameter();
        if (Stream.of(left, right)
                .anyMatch(side -> side instanceof Expression.Literal literal && literal.value() == null)) {
            warn("a comparison with null is never true; write IS NULL or IS NOT NULL in {%s}.", parameter);
            return;
        }
        Map<String, Long> one = types.of(left);
        Map<String, Long> other = types.of(right);
        if (operator.testsText()) {
            Stream.of(left, right)
                    .filter(side -> !types.of(side).isEmpty() && !types.of(side).containsKey(ValueTypes.TEXT))
                    .findFirst()
                    .ifPresent(side -> warn(
                            "{%s} uses %s on %s, and it works only on text; use quotes or toString() there, or IN for a list.",
                            parameter, operator, describe(side)));
        } else if (!one.isEmpty() && !other.isEmpty() && Collections.disjoint(one.keySet(), other.keySet())) {
            warn(
                    "{%s} compares %s with %s, and they never match; %s",
                    parameter, describe(left), describe(right), advice(one.keySet(), other.keySet()));
        } else {
            checkMixed(operator, left, right);
            checkMixed(operator, right, left);
        }
    }

    /** Text that is compared for equality is meant as text, unless it looks like a number. */
    private void checkMixed(Operator operator, Expression property, Expression value) {
        Map<String, Long> held = types.of(property);
        Set<String> wanted = types.of(value).keySet();
        boolean mayBeNumber = value instanceof Expression.Literal literal
                && literal.value() instanceof String text
                && Decimals.parse(text) != null
                && held.containsKey(ValueTypes.NUMBER);
        boolean ordered = operator != Operator.EQUAL && operator != Operator.NOT_EQUAL;
        if (property instanceof Expression.Name name
                && held.size() > 1
                && wanted.size() == 1
                && (ordered || mayBeNumber)) {
            long others = held.entrySet().stream()
                    .filter(type -> !wanted.contains(type.getKey()))
                    .mapToLong(Map.Entry::getValue)
                    .sum();
            warn(
                    "%s is not of the type %s in %,d of the activities that have it, so it never matches there; convert it in {%s} with toFloat() or toString().",
                    quote(String.join(".", name.path())),
                    wanted.iterator().next(),
                    others,
                    types.subject().parameter());
        }
    }

    private String describe(Expression side) {
        String what = side instanceof Expression.Name name ? quote(String.join(".", name.path())) : "a value";
        return what + " of the type " + String.join(" or ", types.of(side).keySet());
    }

    private static String advice(Set<String> one, Set<String> other) {
        Predicate<String> either = type -> one.contains(type) || other.contains(type);
        if (either.test("list")) {
            return "test a list with IN, as in 'x' IN labels.";
        } else if (either.test(ValueTypes.DATETIME)) {
            return "turn text into a time with datetime(), as in datetime('2024-03-01').";
        } else if (either.test("boolean")) {
            return "a truth value is true or false, without quotes.";
        }
        return "text and dates go in single quotes and numbers in none, and toFloat() and toString() convert.";
    }

    private void warn(String format, Object... values) {
        warnings.accept(Message.of(format, values));
    }
}
