package dev.varve.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Prints tables and writes them to {@code performance.md}. A table replaces the one with the same first header, or is
 * appended if there is none.
 *
 * @param docs the folder of that page, or null to only print
 */
record Report(@Nullable Path docs) {
    void add(Table table) throws IOException {
        add(table.toString());
    }

    void add(String table) throws IOException {
        System.out.println(table);
        if (docs != null) {
            Path page = docs.resolve("performance.md");
            String text = Files.readString(page);
            String start = table.substring(0, table.indexOf(" |") + 2);
            Matcher old = Pattern.compile("(?<=\n\n)" + Pattern.quote(start) + ".*\n(\\|.*\n)*")
                    .matcher(text);
            Files.writeString(
                    page, old.find() ? old.replaceFirst(Matcher.quoteReplacement(table)) : text + "\n" + table);
        }
    }

    void addFile(String name, String text) throws IOException {
        if (docs != null) {
            Files.writeString(docs.resolve(name), text);
        }
    }
}
