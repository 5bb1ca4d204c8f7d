package dev.varve.schemas.parameter;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;

/**
 * A parameter of an algorithm, query or route. It defines a flag, a URL parameter, a SQL option and a Java argument.
 *
 * @param placeholder the name of the value in help text; empty for a switch
 * @param defaultValue the default as text; empty if there is none
 */
public record Parameter<T>(
        String name, String placeholder, ValueType<T> type, Message description, String defaultValue, boolean repeats) {
    /** @param description the template of a {@link Message} */
    public static <T> Parameter<T> of(String name, String placeholder, ValueType<T> type, String description) {
        return new Parameter<>(name, placeholder, type, new Message(description), "", false);
    }

    public static Parameter<Boolean> toggle(String name, String description) {
        return of(name, "", ValueType.SWITCH, description);
    }

    public static Parameter<String> vertex(String name, String description) {
        return of(name, "V", ValueType.TEXT, description);
    }

    public static Parameter<Integer> count(String name, String placeholder, int min, String description) {
        return of(name, placeholder, ValueType.count(min), description);
    }

    /** Unlike a {@link #count}, which is a limit, a number of rounds is refused if it is beyond an int. */
    public static Parameter<Integer> rounds(String name, int min, String description) {
        return of(name, "N", ValueType.exactInt(min), description);
    }

    public static Parameter<TimeValue> time(String name, String description) {
        return of(name, "T", ValueType.TIME, description);
    }

    public static Parameter<DurationValue> duration(String name, String description) {
        return of(name, "D", ValueType.DURATION, description);
    }

    public Parameter<T> withDefault(String text) {
        return new Parameter<>(name, placeholder, type, description, text, repeats);
    }

    public Parameter<T> repeatable() {
        return new Parameter<>(name, placeholder, type, description, defaultValue, true);
    }

    public Message help() {
        String defaultNote = defaultValue.isEmpty() ? "" : " By default " + defaultValue + ".";
        return description.append((repeats ? " Repeatable." : "") + defaultNote);
    }

    /** Whether it was made by {@link #vertex}. */
    public boolean isVertex() {
        return placeholder.equals("V");
    }

    public boolean isSwitch() {
        return placeholder.isEmpty();
    }

    /** @throws BadInputException if the value does not fit */
    public T read(Object value) {
        T typed = type.reader().apply(value);
        if (typed == null) {
            throw BadInputException.of("{%s} is %s; give %s.", name, quote(value.toString()), type.expected());
        }
        return typed;
    }
}
