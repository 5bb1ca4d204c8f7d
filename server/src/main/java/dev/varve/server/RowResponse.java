package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.write.Format;
import dev.varve.formats.write.RowWriter;
import dev.varve.schemas.Message;
import dev.varve.schemas.Spelling;
import dev.varve.schemas.parameter.Arguments;
import dev.varve.schemas.parameter.Parameter;
import dev.varve.schemas.parameter.ValueType;
import dev.varve.server.http.Exchange;
import dev.varve.server.http.Json;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Streams rows to a client, or one page of them. */
final class RowResponse {
    private static final ValueType<String> FORMATS = ValueType.choice("json", "jsonl", "csv");
    private static final Parameter<String> FORMAT =
            Parameter.of("format", "FORM", FORMATS, "json, jsonl or csv.").withDefault("json");
    private static final Parameter<Boolean> RAW =
            Parameter.toggle("raw", "In CSV, do not escape text that a spreadsheet would run as a formula.");
    private static final Parameter<Long> LIMIT = Parameter.of(
            "limit",
            "N",
            ValueType.integer(1),
            "At most N rows. In JSON 'next' links to the next page, and otherwise the header Link does.");
    private static final Parameter<Long> OFFSET =
            Parameter.of("offset", "N", ValueType.integer(0), "Rows to skip.").withDefault("0");

    private static final int MAX_LINK_LENGTH = 6000;

    private final Exchange exchange;
    private final Arguments arguments;
    private final long commit;
    private final String format;
    private final long offset;
    private final long limit;
    private final Map<String, List<String>> nextPage;
    private final List<String> notices = new ArrayList<>();

    /** Ends the work once a page is full. */
    private static final class PageFull extends RuntimeException {}

    RowResponse(Exchange exchange, Arguments arguments, long commit) {
        this.exchange = exchange;
        this.arguments = arguments;
        this.commit = commit;
        format = arguments.get(FORMAT);
        offset = arguments.get(OFFSET);
        limit = arguments.find(LIMIT).orElse(Long.MAX_VALUE);
        nextPage = new TreeMap<>(arguments.texts());
        keep(ServedGraphs.COMMIT.name(), commit);
        keep(OFFSET.name(), offset + limit);
        exchange.setHeader("Varve-Commit", Long.toString(commit));
    }

    /** A route's parameters, followed by those for the format and for paging. */
    static List<Parameter<?>> parameters(List<Parameter<?>> others, Parameter<?>... more) {
        return Stream.<List<Parameter<?>>>of(others, List.of(more), List.of(FORMAT, RAW, LIMIT, OFFSET))
                .flatMap(List::stream)
                .toList();
    }

    void notice(Message message) {
        notices.add(message.spell(Spelling.HTTP));
        if (notices.size() == 1) {
            exchange.warn(notices.get(0));
        }
    }

    /** Adds an argument to the next page's URL, so that all pages belong to the same result. */
    RowResponse keep(String parameter, Object value) {
        nextPage.put(parameter, List.of(value.toString()));
        return this;
    }

    /** How many rows make the page, and show whether another follows. */
    long rowsNeeded() {
        return offset + limit + 1 > 0 && limit < Long.MAX_VALUE ? offset + limit + 1 : Long.MAX_VALUE;
    }

    void write(List<String> columns, Consumer<RowWriter> source) {
        boolean json = format.equals("json");
        String type = json ? Json.TYPE : format.equals("csv") ? "text/csv; charset=utf-8" : "application/x-ndjson";
        Writer out = new OutputStreamWriter(exchange.stream(type), UTF_8);
        try {
            out.write(json ? "{\"commit\":" + commit + ",\"columns\":" + Json.text(columns) + ",\"rows\":[\n" : "");
            RowWriter rows = json
                    ? Format.jsonItems(columns, out)
                    : (format.equals("csv") ? Format.CSV : Format.JSONL).writer(columns, out, arguments.isOn(RAW));
            // A long page is sent before its end is known, so it may link to an empty one.
            boolean links = !json && limit < Long.MAX_VALUE && next().length() <= MAX_LINK_LENGTH;
            if (links) {
                exchange.setHeader("Link", "<" + next() + ">; rel=\"next\"");
            }
            boolean more = writePage(source, rows);
            if (links && !more) {
                exchange.removeHeader("Link");
            }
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
            long[] seen = {0};
            source.accept(cells -> {
                if (seen[0] - offset >= limit) {
                    throw new PageFull();
                } else if (Thread.currentThread().isInterrupted()) {
                    throw new CancellationException("the request was cancelled");
                } else if (seen[0]++ >= offset) {
                    rows.write(cells);
                }
            });
            return false;
        } catch (PageFull full) {
            return true;
        }
    }

    private String next() {
        StringJoiner url = new StringJoiner("&", exchange.path() + "?", "");
        nextPage.forEach(
                (name, values) -> values.forEach(value -> url.add(name + "=" + URLEncoder.encode(value, UTF_8))));
        return url.toString();
    }
}
