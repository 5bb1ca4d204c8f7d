package dev.varve.cli.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.state.internal.storage.LocalStorage;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoreIo;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files in which {@link BadRows} has saved rows inside a store. */
public final class SkippedRows {
    public static final String FOLDER = "skipped";

    private static final Pattern JSON_ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|([\"\\\\/]))");

    private static final Pattern QUOTED = Pattern.compile("'[^']*'");

    private SkippedRows() {}

    /**
     * Deletes each row that has one of some ids as a word, along with the comment above it, and returns their number. A bad
     * row has no known columns, so the id counts wherever it stands.
     */
    public static long deleteNaming(List<String> ids, Storage storage) {
        if (ids.isEmpty() || !(storage instanceof LocalStorage local)) {
            return 0;
        }
        Pattern named = Pattern.compile(ids.stream()
                .flatMap(id -> Stream.of(id, id.replace("\"", "\"\"")))
                .distinct()
                .map(SkippedRows::asWord)
                .collect(Collectors.joining("|")));
        return StoreIo.call("erase from " + storage.describe(FOLDER), () -> {
            long deleted = 0;
            for (String name : storage.list(FOLDER)) {
                deleted += deleteRows(local, FOLDER + "/" + name, named);
            }
            return deleted;
        });
    }

    /** A number is not a word where it is part of a decimal, a date or a time. */
    private static String asWord(String id) {
        String word = "(?<![\\p{L}\\p{N}])" + Pattern.quote(id) + "(?![\\p{L}\\p{N}])";
        return id.matches("\\d+") ? "(?<!\\d[-.:/])" + word + "(?![-.:/]\\d)" : word;
    }

    /** An entry is a comment and a row, which goes on while a quote is open. Any other line is a header. */
    private static long deleteRows(LocalStorage storage, String name, Pattern named) throws IOException {
        long deleted = 0;
        try (ScratchFolder scratch = storage.scratch()) {
            Path rest = scratch.newPath();
            // Latin-1 keeps every byte as it is.
            try (BufferedReader in = Files.newBufferedReader(storage.root().resolve(name), ISO_8859_1);
                    Writer out = Files.newBufferedWriter(rest, ISO_8859_1)) {
                for (String line = in.readLine(); line != null; ) {
                    String comment = line.startsWith("# ") ? line + "\n" : "";
                    line = comment.isEmpty() ? line : in.readLine();
                    StringBuilder row = new StringBuilder();
                    for (long quotes = 0;
                            line != null && (row.isEmpty() || (quotes % 2 == 1 && !line.startsWith("# ")));
                            line = in.readLine()) {
                        row.append(line).append('\n');
                        quotes += line.chars().filter(c -> c == '"').count();
                    }
                    if (names(quotedIn(comment) + row, named)) {
                        deleted++;
                    } else {
                        out.append(comment).append(row);
                    }
                }
            }
            if (deleted > 0) {
                storage.replace(rest, name);
            }
        }
        return deleted;
    }

    /** A comment quotes the cells that it is about. The rest of it, such as a line's number, is Varve's own text. */
    private static String quotedIn(String comment) {
        return QUOTED.matcher(comment)
                .results()
                .map(quoted -> quoted.group() + "\n")
                .collect(Collectors.joining());
    }

    private static boolean names(String bytes, Pattern named) {
        String text = new String(bytes.getBytes(ISO_8859_1), UTF_8);
        String unescaped = JSON_ESCAPE
                .matcher(text)
                .replaceAll(escape -> Matcher.quoteReplacement(
                        escape.group(1) == null
                                ? escape.group(2)
                                : Character.toString(Integer.parseInt(escape.group(1), 16))));
        return named.matcher(text).find() || named.matcher(unescaped).find();
    }
}
