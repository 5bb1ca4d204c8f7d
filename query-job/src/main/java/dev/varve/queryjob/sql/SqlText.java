package dev.varve.queryjob.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Finds where statements end, without parsing them. */
public final class SqlText {
    private SqlText() {}

    /**
     * Some statements, each with its lines at their places in the text, so that a mistake's position holds.
     *
     * @param rest what follows the last semicolon; empty if that is only space and comments
     */
    public record Split(List<String> statements, String rest) {
        public List<String> all() {
            return Stream.concat(statements.stream(), Stream.of(rest).filter(text -> !text.isEmpty()))
                    .toList();
        }
    }

    public static Split split(String text) {
        List<String> statements = new ArrayList<>();
        int start = 0;
        for (int at = 0; at < text.length(); at = after(text, at)) {
            if (text.charAt(at) == ';') {
                statements.add(part(text, start, at));
                start = at + 1;
            }
        }
        statements.removeIf(String::isEmpty);
        return new Split(statements, part(text, start, text.length()));
    }

    /** Whether a statement is a question, as opposed to a definition. */
    public static boolean givesRows(String statement) {
        return !List.of("CREATE", "DROP", "ALTER", "USE", "LOAD", "UNLOAD", "ADD")
                .contains(firstWord(statement));
    }

    /** In capitals, after any comments. */
    static String firstWord(String statement) {
        int at = firstCode(statement, 0);
        return statement.substring(at).split("\\W", 2)[0].toUpperCase(Locale.ROOT);
    }

    private static String part(String text, int from, int to) {
        return firstCode(text, from) >= to
                ? ""
                : text.substring(0, from).replaceAll("[^\n]", " ") + text.substring(from, to);
    }

    private static int firstCode(String text, int from) {
        int at = from;
        while (at < text.length()
                && (Character.isWhitespace(text.charAt(at))
                        || text.startsWith("--", at)
                        || text.startsWith("/*", at))) {
            at = after(text, at);
        }
        return at;
    }

    /** The place after a character, or after the quotation or comment that it starts. */
    private static int after(String text, int at) {
        char first = text.charAt(at);
        String end = text.startsWith("--", at)
                ? "\n"
                : text.startsWith("/*", at) ? "*/" : "'\"`".indexOf(first) >= 0 ? String.valueOf(first) : "";
        int found = text.indexOf(end, at + Math.max(1, end.length()));
        return found < 0 ? text.length() : found + end.length();
    }
}
