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

    private SkippedRows() {}

    /**
     * Deletes each row that has one of some ids as a word, along with the comment above it, and returns their number. A bad
     * row has no known columns, so the id counts wherever it stands.
     */
    public static long deleteNaming(List<String> ids, Storage storage) {
        if (ids.isEmpty() || !(storage instanceof LocalStorage local)) {
            return 0;
        }
        String alternatives = ids.stream()
                .flatMap(id -> Stream.of(id, id.replace("\"", "\"\"")))
                .map(Pattern::quote)
                .collect(Collectors.joining("|"));
        Pattern named = Pattern.compile("(?<![\\p{L}\\p{N}])(?:" + alternatives + ")(?![\\p{L}\\p{N}])");
        return StoreIo.call("erase from " + storage.describe(FOLDER), () -> {
            long deleted = 0;
            for (String name : storage.list(FOLDER)) {
                deleted += deleteRows(local, FOLDER + "/" + name, named);
            }
            return deleted;
        });
    }

    private static long deleteRows(LocalStorage storage, String name, Pattern named) throws IOException {
        long deleted = 0;
        try (ScratchFolder scratch = storage.scratch()) {
            Path rest = scratch.newPath();
            // Latin-1 keeps every byte as it is.
            try (BufferedReader in = Files.newBufferedReader(storage.root().resolve(name), ISO_8859_1);
                    Writer out = Files.newBufferedWriter(rest, ISO_8859_1)) {
                for (String line = in.readLine(); line != null; ) {
                    StringBuilder entry = new StringBuilder();
                    do {
                        entry.append(line).append('\n');
                        line = in.readLine();
                    } while (line != null && !line.startsWith("# "));
                    if (names(new String(entry.toString().getBytes(ISO_8859_1), UTF_8), named)) {
                        deleted++;
                    } else {
                        out.append(entry);
                    }
                }
            }
            if (deleted > 0) {
                storage.replace(rest, name);
            }
        }
        return deleted;
    }

    /** The comment gives a line's number, which is no id. But it may quote the id in another spelling than the row's. */
    private static boolean names(String entry, Pattern named) {
        String text = entry.replaceFirst("^# [^\\n]*?(line|record) [\\d,]+", "");
        String unescaped = JSON_ESCAPE
                .matcher(text)
                .replaceAll(escape -> Matcher.quoteReplacement(
                        escape.group(1) == null
                                ? escape.group(2)
                                : Character.toString(Integer.parseInt(escape.group(1), 16))));
        return named.matcher(text).find() || named.matcher(unescaped).find();
    }
}
