package dev.varve.algorithms.library;

import dev.varve.schemas.BadInputException;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * One parameter of an algorithm.
 *
 * @param placeholder stands for its value in help; empty for a switch
 * @param fallback its value if none is given; empty if it has none
 * @param repeats whether it takes further values, under keys such as {@code source.2}
 */
public record Parameter(String name, String placeholder, String fallback, String description, boolean repeats) {
    public Parameter(String name, String placeholder, String fallback, String description) {
        this(name, placeholder, fallback, description, false);
    }

    public static Parameter vertices(String name, String description) {
        return new Parameter(name, "V", "", description + " Repeatable.", true);
    }

    /** Its description, with its fallback. */
    public String help() {
        return description + (fallback.isEmpty() ? "" : " By default " + fallback + ".");
    }

    public boolean isSwitch() {
        return placeholder.isEmpty();
    }

    /** The key for one of the values that a name repeats with, counting from 0. */
    public static String key(String name, int index) {
        return index == 0 ? name : name + "." + (index + 1);
    }

    /** @throws BadInputException if it is not given and has no fallback */
    public String textIn(Map<String, String> given, String algorithm) {
        if (!given.containsKey(name) && fallback.isEmpty()) {
            throw missing(algorithm);
        }
        return given.getOrDefault(name, fallback);
    }

    BadInputException missing(String algorithm) {
        return new BadInputException(algorithm + " needs --" + name + " " + placeholder + " (in SQL, the hint OPTIONS('"
                + name + "'='" + placeholder + "')).");
    }

    boolean takes(String key) {
        return key.equals(name) || (repeats && key.matches(Pattern.quote(name) + "\\.\\d+"));
    }
}
