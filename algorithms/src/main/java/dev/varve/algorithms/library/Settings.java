package dev.varve.algorithms.library;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import dev.varve.state.replay.NumberedGraph;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;

/** The parameters given to an algorithm, read and checked as it asks for them. */
public record Settings(String algorithm, NumberedGraph graph, Map<String, String> given) {
    boolean has(Parameter parameter) {
        return given.containsKey(parameter.name());
    }

    boolean isOn(Parameter parameter) {
        String text = given.getOrDefault(parameter.name(), "false");
        if (!text.equals("true") && !text.equals("false")) {
            throw wrong(parameter, "true or false");
        }
        return text.equals("true");
    }

    String choice(Parameter parameter, String... allowed) {
        if (!List.of(allowed).contains(text(parameter))) {
            throw wrong(parameter, "one of " + String.join(", ", allowed));
        }
        return text(parameter);
    }

    int vertex(Parameter parameter) {
        return graph.vertex(text(parameter));
    }

    int count(Parameter parameter) {
        DoublePredicate whole = value -> value >= 0 && value <= Integer.MAX_VALUE && value == Math.rint(value);
        return (int) number(parameter, whole, "a whole number from 0");
    }

    double number(Parameter parameter, DoublePredicate allowed, String wanted) {
        BigDecimal number = TimeScale.number(text(parameter));
        if (number == null || !allowed.test(number.doubleValue())) {
            throw wrong(parameter, wanted);
        }
        return number.doubleValue();
    }

    private String text(Parameter parameter) {
        if (!has(parameter) && parameter.fallback().isEmpty()) {
            throw new BadInputException(
                    algorithm + " needs --" + parameter.name() + " " + parameter.placeholder() + ".");
        }
        return given.getOrDefault(parameter.name(), parameter.fallback());
    }

    private BadInputException wrong(Parameter parameter, String wanted) {
        return new BadInputException(
                "--" + parameter.name() + " is " + BadInputException.quote(text(parameter)) + "; give " + wanted + ".");
    }
}
