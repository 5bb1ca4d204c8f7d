package dev.varve.sql;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds where statements end, without parsing them. */
public final class SqlText {
    private static final Pattern RISKY =
            Pattern.compile("(?i)(?<![a-z_])(RAW|U?ESCAPE|JSON_(STRING|OBJECT|ARRAY)(AGG)?)(?![a-z_])|U&|//");

    private SqlText() {}

    /**
     * Statements, padded to keep their line and column in the whole text, so that errors name the right position.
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

    /** Whether a statement returns rows, unlike a definition such as CREATE VIEW. */
    public static boolean givesRows(String statement) {
        return !List.of("CREATE", "DROP", "ALTER", "USE", "LOAD", "UNLOAD", "ADD")
                .contains(firstWord(statement));
    }

    /**
     * Returns the text's only query. Flink compiles statements to Java, so this also refuses constructs that load a
     * class by name, and those whose text Flink has been known to copy into that code unescaped.
     *
     * @throws BadInputException if there is anything else
     */
    public static String soleQuery(String text) {
        List<String> statements = split(text).all();
        if (statements.size() != 1
                || !List.of("SELECT", "WITH", "VALUES", "TABLE", "SHOW", "DESCRIBE", "")
                        .contains(firstWord(statements.get(0)))) {
            throw new BadInputException("SQL here is read-only; give one query, such as SELECT * FROM edges.");
        }
        String query = statements.get(0);
        StringBuilder code = new StringBuilder();
        for (int at = 0; at < query.length(); at = after(query, at)) {
            String piece = query.substring(at, after(query, at));
            if (!isPlain(piece)) {
                throw new BadInputException(
                        quote(piece)
                                + " cannot be used here; put text in single quotes, and only letters, digits and spaces in backticks.");
            }
            code.append(piece.length() == 1 ? piece : piece.startsWith("`") ? piece.replace('`', ' ') : " ");
        }
        Matcher risky = RISKY.matcher(code);
        if (risky.find()) {
            throw new BadInputException(
                    quote(risky.group()) + " cannot be used here; run the statement with varve sql.");
        }
        return query;
    }

    /** Whether a token is safe: Flink's parser ends it where this class does, and a name has only harmless characters. */
    private static boolean isPlain(String piece) {
        if (piece.startsWith("/*+")) {
            return piece.replaceAll("'[^']*'", "").matches("/\\*\\+[\\w\\s(),=.]*\\*/");
        } else if (piece.startsWith("/**")) {
            return false;
        } else if (piece.startsWith("--")) {
            return !piece.matches("(?s).*\r[^\n].*");
        }
        return !(piece.startsWith("\"") || piece.startsWith("`")) || piece.matches("`[\\p{L}\\p{N}_ .$-]+`");
    }

    /** The first word after any comments, in upper case. */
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

    /** The index after a character, or after the quotation or comment that it starts. */
    private static int after(String text, int at) {
        char first = text.charAt(at);
        String end = text.startsWith("--", at)
                ? "\n"
                : text.startsWith("/*", at) ? "*/" : "'\"`".indexOf(first) >= 0 ? String.valueOf(first) : "";
        int found = text.indexOf(end, at + Math.max(1, end.length()));
        return found < 0 ? text.length() : found + end.length();
    }
}
