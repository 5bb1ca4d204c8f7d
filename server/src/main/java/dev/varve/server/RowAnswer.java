package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.algorithms.library.Parameter;
import dev.varve.formats.write.Format;
import dev.varve.formats.write.RowWriter;
import dev.varve.queryjob.question.Given;
import dev.varve.server.http.Exchange;
import dev.varve.server.http.Json;
import dev.varve.server.http.Problem;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Streams rows to a client, or one page of them. */
final class RowAnswer {
    private static final List<Parameter> OWN = List.of(
            new Parameter("format", "FORM", "json", "json, jsonl or csv."),
            new Parameter("raw", "", "", "In CSV, leave as it is the text that a spreadsheet would run as a formula."),
            new Parameter("limit", "N", "", "At most N rows. In JSON, next is then the address of the following ones."),
            new Parameter("offset", "N", "0", "How many rows to pass over."));

    private final Exchange exchange;
    private final Given given;
    private final long commit;
    private final String format;
    private final long offset;
    private final long limit;
    private final List<String> notices = new ArrayList<>();

    /** Ends the work once a page is full. */
    private static final class PageFull extends RuntimeException {}

    RowAnswer(Exchange exchange, Given given, long commit) {
        this.exchange = exchange;
        this.given = given;
        this.commit = commit;
        format = given.choice("format", "json", "jsonl", "csv");
        offset = given.number("offset", 0, 0);
        limit = given.number("limit", 1, Long.MAX_VALUE);
        exchange.setHeader("Varve-Commit", Long.toString(commit));
    }

    /** Some parameters, and after them those for the form of the answer. */
    static List<Parameter> parameters(List<Parameter> others, Parameter... more) {
        return Stream.of(others, List.of(more), OWN).flatMap(List::stream).toList();
    }

    void notice(String sentence) {
        notices.add(Problem.withoutDashes(sentence));
    }

    void write(List<String> columns, Consumer<RowWriter> source) {
        boolean json = format.equals("json");
        String type = json ? Json.TYPE : format.equals("csv") ? "text/csv; charset=utf-8" : "application/x-ndjson";
        Writer out = new OutputStreamWriter(exchange.stream(type), UTF_8);
        try {
            out.write(json ? "{\"commit\":" + commit + ",\"columns\":" + Json.text(columns) + ",\"rows\":[\n" : "");
            RowWriter rows = json
                    ? Format.jsonItems(columns, out)
                    : (format.equals("csv") ? Format.CSV : Format.JSONL).writer(columns, out, given.isOn("raw"));
            boolean more = writePage(source, rows);
            rows.flush();
            if (json) {
                out.write("\n]" + (more ? ",\"next\":" + Json.text(next()) : "")
                        + (notices.isEmpty() ? "" : ",\"notices\":" + Json.text(notices)) + "}\n");
            }
            out.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns whether there are more rows. */
    private boolean writePage(Consumer<RowWriter> source, RowWriter rows) {
        try {
            source.accept(new RowWriter() {
                private long seen;

                @Override
                public void write(@Nullable Object... cells) {
                    if (seen - offset >= limit) {
                        throw new PageFull();
                    } else if (Thread.currentThread().isInterrupted()) {
                        throw new CancellationException("nobody waits for these rows");
                    } else if (seen++ >= offset) {
                        rows.write(cells);
                    }
                }
            });
            return false;
        } catch (PageFull full) {
            return true;
        }
    }

    /** It names the commit, so that all pages are of one answer. */
    private String next() {
        Given following = given.with("offset", List.of(Long.toString(offset + limit)))
                .with(Graphs.COMMIT.name(), List.of(Long.toString(commit)));
        return following.values().entrySet().stream()
                .flatMap(parameter -> parameter.getValue().stream()
                        .map(value -> parameter.getKey() + "=" + URLEncoder.encode(value, UTF_8)))
                .collect(Collectors.joining("&", exchange.path() + "?", ""));
    }
}
