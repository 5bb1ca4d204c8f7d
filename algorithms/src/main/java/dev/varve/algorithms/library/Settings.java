package dev.varve.algorithms.library;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import dev.varve.state.GraphView;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoublePredicate;

/**
 * The parameters given to an algorithm, read and checked as it asks for them.
 *
 * @param selected the vertices whose rows are wanted; none for all
 */
public record Settings(String algorithm, GraphView graph, Map<String, String> given, int[] selected) {
    boolean has(Parameter parameter) {
        return given.keySet().stream().anyMatch(parameter::takes);
    }

    boolean isOn(Parameter parameter) {
        return has(parameter) && choice(parameter, "true", "false").equals("true");
    }

    String choice(Parameter parameter, String... allowed) {
        String chosen = text(parameter).toLowerCase(Locale.ROOT);
        if (!List.of(allowed).contains(chosen)) {
            throw wrong(
                    parameter,
                    allowed.length == 2 ? allowed[0] + " or " + allowed[1] : "one of " + String.join(", ", allowed));
        }
        return chosen;
    }

    int vertex(Parameter parameter) {
        return graph.numbered().vertex(text(parameter));
    }

    /** At least one, in rising order. */
    int[] vertices(Parameter parameter) {
        if (!has(parameter)) {
            throw parameter.missing(algorithm);
        }
        return given.entrySet().stream()
                .filter(entry -> parameter.takes(entry.getKey()))
                .mapToInt(entry -> graph.numbered().vertex(entry.getValue()))
                .sorted()
                .distinct()
                .toArray();
    }

    int count(Parameter parameter) {
        return count(parameter, 0);
    }

    public int count(Parameter parameter, int least) {
        DoublePredicate whole = value -> value >= least && value <= Integer.MAX_VALUE && value == Math.rint(value);
        return (int) number(parameter, whole, "a whole number from " + least);
    }

    double share(Parameter parameter) {
        return number(parameter, value -> value >= 0 && value <= 1, "a number from 0 to 1");
    }

    double number(Parameter parameter, DoublePredicate allowed, String wanted) {
        BigDecimal number = Decimals.parse(text(parameter));
        if (number == null || !allowed.test(number.doubleValue())) {
            throw wrong(parameter, wanted);
        }
        return number.doubleValue();
    }

    String text(Parameter parameter) {
        return parameter.textIn(given, algorithm);
    }

    private BadInputException wrong(Parameter parameter, String wanted) {
        return new BadInputException(
                "--" + parameter.name() + " is " + quote(text(parameter)) + "; give " + wanted + ".");
    }
}
