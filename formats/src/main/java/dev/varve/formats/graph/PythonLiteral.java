package dev.varve.formats.graph;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.mapping.CellValues;
import dev.varve.formats.mapping.WrittenNumber;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses what Python prints for a dictionary of plain values, including NumPy's numbers and common dates. */
final class PythonLiteral {
    private static final Pattern WORD = Pattern.compile("[-+\\w.]+");
    private static final Map<Character, String> ESCAPES = Map.of('n', "\n", 't', "\t", 'r', "\r");

    private final String text;
    private int at;

    private PythonLiteral(String text) {
        this.text = text;
    }

    /** @throws BadInputException unless the text is one dictionary */
    static Map<String, @Nullable Object> dictionary(String text) {
        PythonLiteral parser = new PythonLiteral(text);
        parser.expect('{');
        Map<String, @Nullable Object> fields = parser.entries(1);
        if (parser.peek() >= 0) {
            throw parser.invalid();
        }
        return fields;
    }

    private Map<String, @Nullable Object> entries(int depth) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (; !take('}'); separate('}')) {
            String key = WrittenNumber.textOf(value(depth + 1));
            expect(':');
            fields.put(key, value(depth + 1));
        }
        return fields;
    }

    private List<@Nullable Object> elements(char closing, int depth) {
        List<@Nullable Object> elements = new ArrayList<>();
        for (; !take(closing); separate(closing)) {
            elements.add(value(depth + 1));
        }
        return elements;
    }

    private @Nullable Object value(int depth) {
        if (depth > BoundedLineReader.MAX_DEPTH) {
            throw invalid();
        } else if (peek() == '\'' || peek() == '"') {
            return string(text.charAt(at++));
        } else if (take('{')) {
            return entries(depth);
        } else if (take('[') || take('(')) {
            return elements(text.charAt(at - 1) == '[' ? ']' : ')', depth);
        }
        Matcher matcher = WORD.matcher(text).region(at, text.length());
        if (!matcher.lookingAt()) {
            throw invalid();
        }
        at = matcher.end();
        return take('(')
                ? call(matcher.group(), elements(')', depth))
                : take('=') ? value(depth + 1) : constant(matcher.group());
    }

    private @Nullable Object constant(String word) {
        BigDecimal number = Decimals.parse(word);
        if (number != null) {
            return new WrittenNumber(
                    word, word.matches("-?\\d+") ? CellValues.number(word) : (Object) number.doubleValue());
        }
        return switch (word) {
            case "True", "true", "np.True_" -> true;
            case "False", "false", "np.False_" -> false;
            case "None", "null", "nan", "NaN", "NaT" -> null;
            case "inf", "-inf", "datetime.timezone.utc" -> word;
            default -> throw invalid();
        };
    }

    private @Nullable Object call(String name, List<@Nullable Object> arguments) {
        if (name.matches("(np|numpy)\\.\\w+|Decimal|Timestamp") && !arguments.isEmpty()) {
            return arguments.get(0);
        } else if (!name.matches("datetime\\.date(time)?")) {
            throw invalid();
        }
        boolean utc = arguments.remove("datetime.timezone.utc");
        try {
            int[] parts = Arrays.copyOf(
                    arguments.stream()
                            .map(WrittenNumber::textOf)
                            .mapToInt(Integer::parseInt)
                            .toArray(),
                    7);
            LocalDateTime time = LocalDateTime.of(
                    parts[0], parts[1], parts[2], parts[3], parts[4], parts[5], Math.multiplyExact(parts[6], 1000));
            return name.equals("datetime.date") ? time.toLocalDate().toString() : time + (utc ? "Z" : "");
        } catch (NumberFormatException | DateTimeException | ArithmeticException e) {
            throw invalid();
        }
    }

    private String string(char closing) {
        StringBuilder string = new StringBuilder();
        for (char c = next(); c != closing; c = next()) {
            string.append(c == '\\' ? escaped(next()) : String.valueOf(c));
        }
        return string.toString();
    }

    private String escaped(char letter) {
        int digits = letter == 'x' ? 2 : letter == 'u' ? 4 : letter == 'U' ? 8 : 0;
        if (digits == 0) {
            return ESCAPES.getOrDefault(letter, String.valueOf(letter));
        }
        String hex = text.substring(at, Math.min(text.length(), at + digits));
        if (!hex.matches("\\p{XDigit}{" + digits + "}") || Long.parseLong(hex, 16) > Character.MAX_CODE_POINT) {
            throw invalid();
        }
        at += digits;
        return Character.toString(Integer.parseInt(hex, 16));
    }

    private char next() {
        if (at == text.length()) {
            throw invalid();
        }
        return text.charAt(at++);
    }

    private void separate(char closing) {
        if (peek() != closing) {
            expect(',');
        }
    }

    private void expect(char wanted) {
        if (!take(wanted)) {
            throw invalid();
        }
    }

    private boolean take(char wanted) {
        boolean found = peek() == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private int peek() {
        while (at < text.length() && text.charAt(at) <= ' ') {
            at++;
        }
        return at < text.length() ? text.charAt(at) : -1;
    }

    private BadInputException invalid() {
        return BadInputException.of(
                "its dictionary cannot be read at %s; write only text, numbers, dates and lists in it.",
                quote(text.substring(Math.max(0, at - 10))));
    }
}
