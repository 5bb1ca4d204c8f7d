package dev.varve.schemas.parameter;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The values that a user gave for some parameters, checked and converted to their types. Immutable. */
public final class Arguments {
    private final String owner;
    private final Map<String, List<String>> texts;
    private final Map<String, List<?>> values;

    private Arguments(String owner, Map<String, List<String>> texts, Map<String, List<?>> values) {
        this.owner = owner;
        this.texts = texts;
        this.values = values;
    }

    /**
     * @param owner the name of the algorithm, query or route that takes the parameters
     * @param given maps each parameter's name to a value or a collection of values
     * @throws BadInputException if a name is unknown, a value does not fit, or a parameter has too many values
     */
    public static Arguments bind(String owner, List<Parameter<?>> parameters, Map<String, ?> given) {
        Map<String, List<String>> texts = new TreeMap<>();
        Map<String, List<?>> values = new HashMap<>();
        given.forEach((name, value) -> {
            List<String> names = parameters.stream().map(Parameter::name).toList();
            if (!names.contains(name)) {
                throw new BadInputException(owner + " has no parameter " + quote(name) + "; "
                        + (names.isEmpty() ? "leave it out." : "it takes " + String.join(", ", names) + "."));
            }
            Parameter<?> parameter = parameters.get(names.indexOf(name));
            Collection<?> all = value instanceof Collection<?> several ? several : List.of(value);
            if (all.size() > 1 && !parameter.repeats()) {
                throw BadInputException.of("{%s} is given %d times; give it once.", name, all.size());
            }
            values.put(name, all.stream().map(parameter::read).toList());
            texts.put(name, all.stream().map(String::valueOf).toList());
        });
        return new Arguments(owner, Collections.unmodifiableMap(texts), values);
    }

    /** The values as the user wrote them, for storing or forwarding as text. */
    public Map<String, List<String>> texts() {
        return texts;
    }

    /** A copy with other values for a parameter. The {@link #texts} stay as the user wrote them. */
    public <T> Arguments with(Parameter<T> parameter, List<T> replacement) {
        Map<String, List<?>> changed = new HashMap<>(values);
        changed.put(parameter.name(), replacement);
        return new Arguments(owner, texts, changed);
    }

    /** A copy in which the parameters with these names count as not given. */
    public Arguments without(Collection<String> names) {
        Map<String, List<?>> rest = new HashMap<>(values);
        rest.keySet().removeAll(names);
        return new Arguments(owner, texts, rest);
    }

    /** The values that the user gave. The default value is not included. */
    @SuppressWarnings("unchecked") // The parameter with this name produced the values.
    public <T> List<T> all(Parameter<T> parameter) {
        return (List<T>) values.getOrDefault(parameter.name(), List.of());
    }

    public boolean has(Parameter<?> parameter) {
        return !all(parameter).isEmpty();
    }

    public <T> Optional<T> find(Parameter<T> parameter) {
        return all(parameter).stream().findFirst();
    }

    /** @throws BadInputException if it is not given and has no default */
    public <T> T get(Parameter<T> parameter) {
        return atLeastOne(parameter).get(0);
    }

    /** @throws BadInputException if it is not given and has no default */
    public <T> List<T> atLeastOne(Parameter<T> parameter) {
        if (has(parameter)) {
            return all(parameter);
        } else if (parameter.defaultValue().isEmpty()) {
            throw BadInputException.of("%s needs {%s=%s}; add it.", owner, parameter.name(), parameter.placeholder());
        }
        return List.of(parameter.read(parameter.defaultValue()));
    }

    public boolean isOn(Parameter<Boolean> parameter) {
        return find(parameter).orElse(false);
    }
}
