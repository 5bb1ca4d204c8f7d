package dev.varve.queryjob.sql;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.cluster.JobFailure;
import dev.varve.schemas.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns what Flink throws for a statement into a sentence. The planner's exceptions come from a class loader of its own,
 * so they are known by their messages.
 */
record SqlMistakes(String statement, Map<String, StoreTable> tables) {
    private static final Pattern INVALID =
            Pattern.compile("(?s)(?:From|At) (line \\d+, column \\d+)(?: to line \\d+, column \\d+)?: (.*)");
    private static final Pattern UNEXPECTED = Pattern.compile(
            "(?s)(?:Encountered \"(.*?)\"|Incorrect syntax near the keyword '(.*?)') at (line \\d+, column \\d+)");
    private static final Pattern UNREADABLE = Pattern.compile("Lexical error at (line \\d+, column \\d+)");

    RuntimeException explain(Throwable failure) {
        List<Throwable> causes = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(100)
                .toList();
        RuntimeException own = JobFailure.of("the statement failed", failure);
        if (!(own instanceof JobFailure)) {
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
        return planning || byValue
                ? new BadInputException(
                        "the statement cannot run: " + problem + "; mend it, or see --verbose.", failure)
                : own;
    }

    private Optional<String> located(String message) {
        Matcher invalid = INVALID.matcher(message);
        Matcher unexpected = UNEXPECTED.matcher(message);
        Matcher unreadable = UNREADABLE.matcher(message);
        if (invalid.find()) {
            String problem = firstLine(invalid.group(2));
            return Optional.of(invalid.group(1) + ": " + problem + "; "
                    + (problem.startsWith("Object ") ? knownTables() : knownColumns()));
        } else if (unexpected.find()) {
            String word = Objects.requireNonNullElse(unexpected.group(1), unexpected.group(2));
            return Optional.of(unexpected.group(3) + ": "
                    + (word.endsWith("<EOF>") ? "the statement ends too soon" : quote(word) + " is not expected here")
                    + "; mend the syntax, and put a name that is a keyword in backticks, as in `time`; "
                    + knownColumns());
        }
        return unreadable.find()
                ? Optional.of(unreadable.group(1)
                        + ": a quote or a comment is not closed, or a character is out of place; mend it.")
                : Optional.empty();
    }

    private String knownColumns() {
        String columns = tables.entrySet().stream()
                .filter(table -> Pattern.compile("(?i)(from|join|,)\\s*`?" + table.getKey() + "\\b")
                        .matcher(statement)
                        .find())
                .map(table -> table.getKey() + " has "
                        + table.getValue().fields().stream().map(Field::name).collect(Collectors.joining(", ")))
                .collect(Collectors.joining("; "));
        return columns.isEmpty() ? knownTables() : columns + ".";
    }

    private String knownTables() {
        return "the tables are " + String.join(", ", tables.keySet()) + ".";
    }

    private static String firstLine(String text) {
        return text.lines().findFirst().orElse("").strip().replaceFirst("[.:]$", "");
    }
}
