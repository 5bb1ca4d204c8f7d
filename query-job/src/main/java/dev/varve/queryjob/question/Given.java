package dev.varve.queryjob.question;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.algorithms.library.Parameter;
import dev.varve.schemas.BadInputException;
import dev.varve.state.When;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A question's parameters as a user gave them, read and checked as it asks for them. */
public record Given(String question, Map<String, List<String>> values) implements Serializable {
    /** The parameters that choose snapshots. */
    public static final List<Parameter> WHEN = List.of(
            new Parameter(
                    "at",
                    "T",
                    "",
                    "The snapshot as of T: ISO 8601, or a number in the graph's unit. Repeatable. By default, the latest.",
                    true),
            new Parameter("every", "D", "", "A snapshot every D (30s, 1h, 7d, 1mo, ...), and one at the end."),
            new Parameter("snapshots", "N", "", "N evenly spaced snapshots, both ends included."),
            new Parameter("from", "T", "", "Where --every, --snapshots or a range starts."),
            new Parameter("to", "T", "", "Where --every, --snapshots or a range ends."),
            new Parameter("window", "D", "", "Keep only what was last added within D before each snapshot."),
            new Parameter("label", "L", "", "Keep only the edges with this label. Repeatable.", true));

    /** @throws BadInputException if a name is that of no parameter, or has more values than it takes */
    public static Given checked(String question, List<Parameter> parameters, Map<String, List<String>> values) {
        values.forEach((name, texts) -> {
            Parameter parameter = parameters.stream()
                    .filter(each -> each.name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(question + " has no parameter " + quote(name) + "; "
                            + (parameters.isEmpty()
                                    ? "leave it out."
                                    : parameters.stream()
                                            .map(Parameter::name)
                                            .collect(Collectors.joining(", ", "it takes ", ".")))));
            if (texts.size() > 1 && !parameter.repeats()) {
                throw new BadInputException("--" + name + " is given " + texts.size() + " times; give it once.");
            }
        });
        return new Given(question, new TreeMap<>(values));
    }

    public List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }

    public boolean has(String name) {
        return !all(name).isEmpty();
    }

    public @Nullable String text(String name) {
        return has(name) ? all(name).get(0) : null;
    }

    /** With other values for a parameter; none to leave it out. */
    public Given with(String name, List<String> texts) {
        Map<String, List<String>> changed = new TreeMap<>(values);
        changed.compute(name, (same, old) -> texts.isEmpty() ? null : texts);
        return new Given(question, changed);
    }

    /** At least one value. */
    List<String> several(String name) {
        if (!has(name)) {
            throw new BadInputException(question + " needs --" + name + "; add it.");
        }
        return all(name);
    }

    public String required(String name) {
        return several(name).get(0);
    }

    /** A switch is on if it is given as {@code true} or with no value. */
    public boolean isOn(String name) {
        return has(name)
                && (required(name).isEmpty() || choice(name, "true", "false").equals("true"));
    }

    /** @param allowed the first is the default */
    public String choice(String name, String... allowed) {
        String text = has(name) ? required(name).toLowerCase(Locale.ROOT) : allowed[0];
        if (!List.of(allowed).contains(text)) {
            throw new BadInputException(
                    "--" + name + " is " + quote(required(name)) + "; give one of " + String.join(", ", allowed) + ".");
        }
        return text;
    }

    public long number(String name, long least, long fallback) {
        if (!has(name)) {
            return fallback;
        } else if (!required(name).matches("-?\\d{1,18}")) {
            throw new BadInputException("--" + name + " is " + quote(required(name)) + "; give a whole number.");
        }
        long number = Long.parseLong(required(name));
        if (number < least) {
            throw new BadInputException("--" + name + " is " + number + "; give " + least + " or more.");
        }
        return number;
    }

    /** As {@link #number}; one beyond an int means as many as there are. */
    public int count(String name, int least, int fallback) {
        return (int) Math.min(Integer.MAX_VALUE, number(name, least, fallback));
    }

    /** For a parameter with a fallback. */
    int count(Parameter parameter, int least) {
        return count(parameter.name(), least, Integer.parseInt(parameter.fallback()));
    }

    public When when() {
        return new When(
                all("at"),
                text("every"),
                has("snapshots") ? Long.valueOf(number("snapshots", Long.MIN_VALUE, 0)) : null,
                text("from"),
                text("to"),
                text("window"),
                all("label"));
    }
}
