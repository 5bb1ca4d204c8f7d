package dev.varve.sql;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.cluster.JobException;
import dev.varve.queries.catalog.Column;
import dev.varve.schemas.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Turns Flink's exception for a statement into a sentence. The planner has its own class loader, so its exceptions are
 * recognised by their messages.
 */
record SqlErrors(String statement, Map<String, StoreTable> tables) {
    private static final Pattern INVALID =
            Pattern.compile("(?s)(?:From|At) (line \\d+, column \\d+)(?: to line \\d+, column \\d+)?: (.*)");
    private static final Pattern UNEXPECTED = Pattern.compile(
            "(?s)(?:Encountered \"(.*?)\"|Incorrect syntax near the keyword '(.*?)') at (line \\d+, column \\d+)");
    private static final Pattern UNREADABLE = Pattern.compile("Lexical error at (line \\d+, column \\d+)");

    private static final Pattern HINT_AFTER_SELECT = Pattern.compile("(?i)\\bSELECT\\s*/\\*\\+\\s*OPTIONS");
    private static final String HINT_ADVICE = "put the hint right after the table's name, before any alias.";

    /** Advice for common errors, by a pattern that matches the problem. */
    private static final List<Map.Entry<String, String>> ADVICE = List.of(
            Map.entry(
                    "unparsed text|Illegal TIMESTAMP literal|<TIMESTAMP",
                    "write a time as TIMESTAMP '2024-03-01 12:00:00', in UTC."),
            Map.entry(
                    "implicit type conversion between VARCHAR|implicit type conversion between \\w+ and VARCHAR",
                    "ids are text, so write '7' and not 7."),
            Map.entry("Bang equal", "write <> for not equal."),
            Map.entry("limitEnd", "give OFFSET a LIMIT."),
            Map.entry("Unsupported SQL query", "give a query, or SHOW, DESCRIBE, EXPLAIN, CREATE, DROP or USE."),
            Map.entry("/\\*\\+.* is not expected", HINT_ADVICE),
            Map.entry("\"' is not expected", "put text in single quotes, and names in backticks."),
            Map.entry("'-' is not expected", "in a table's name, write _ for a hyphen."));

    /** Refuses a hint right after SELECT, which Flink would silently ignore. */
    void refuseIgnoredHint() {
        if (HINT_AFTER_SELECT.matcher(statement).find()) {
            throw new BadInputException("OPTIONS after SELECT would have no effect; " + HINT_ADVICE);
        }
    }

    RuntimeException explain(Throwable failure) {
        List<Throwable> causes = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(100)
                .toList();
        RuntimeException own = JobException.of("the statement failed", failure);
        if (!(own instanceof JobException)) {
            return own;
        }
        for (Throwable cause : causes) {
            Optional<String> located = located(String.valueOf(cause.getMessage()));
            if (located.isPresent()) {
                return new BadInputException(located.get(), failure);
            }
        }
        Throwable root = causes.get(causes.size() - 1);
        String problem = firstLine(Objects.toString(root.getMessage(), root.toString()));
        // Such as a cast that a value does not allow, or a division by zero.
        boolean byValue = Stream.of("NumberFormatException", "ArithmeticException", "DateTime")
                .anyMatch(root.toString()::contains);
        boolean planning = causes.stream()
                .noneMatch(cause ->
                        String.valueOf(cause.getMessage()).matches("(?s)Failed to (execute sql|fetch|wait).*"));
        String advised = withAdvice(problem.replaceFirst("! executeSql.*", ""), "fix it, or see --verbose.");
        return planning || byValue ? new BadInputException("the statement cannot run: " + advised, failure) : own;
    }

    private Optional<String> located(String message) {
        Matcher invalid = INVALID.matcher(message);
        Matcher unexpected = UNEXPECTED.matcher(message);
        Matcher unreadable = UNREADABLE.matcher(message);
        if (invalid.find()) {
            String problem = firstLine(invalid.group(2));
            return Optional.of(invalid.group(1) + ": "
                    + withAdvice(problem, problem.startsWith("Object ") ? knownTables() : knownColumns()));
        } else if (unexpected.find()) {
            String word = Objects.requireNonNullElse(unexpected.group(1), unexpected.group(2));
            String problem =
                    word.endsWith("<EOF>") ? "the statement ends too soon" : quote(word) + " is not expected here";
            String advice = "fix the syntax, and put a name that is a keyword in backticks, as in `time`; ";
            return Optional.of(unexpected.group(3) + ": " + withAdvice(problem, advice + knownColumns()));
        }
        String problem = "a quote or a comment is not closed, or a character is out of place; fix it.";
        return unreadable.find() ? Optional.of(unreadable.group(1) + ": " + problem) : Optional.empty();
    }

    private static String withAdvice(String problem, String otherwise) {
        for (Map.Entry<String, String> advice : ADVICE) {
            if (Pattern.compile(advice.getKey()).matcher(problem).find()) {
                return problem + "; " + advice.getValue();
            }
        }
        return problem + "; " + otherwise;
    }

    private String knownColumns() {
        List<String> columns = new ArrayList<>();
        tables.forEach((name, table) -> {
            Pattern mention = Pattern.compile("(?i)(from|join|,)\\s*`?" + name + "\\b");
            if (mention.matcher(statement).find()) {
                columns.add(name + " has " + String.join(", ", Column.names(table.fields())));
            }
        });
        return columns.isEmpty() ? knownTables() : String.join("; ", columns) + ".";
    }

    private String knownTables() {
        return "the tables are " + String.join(", ", tables.keySet()) + ".";
    }

    private static String firstLine(String text) {
        return text.lines().findFirst().orElse("").strip().replaceFirst("[.:]$", "");
    }
}
