package dev.varve.formats.graph;

import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.CellValues;
import dev.varve.formats.mapping.WrittenNumber;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import java.io.BufferedReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the entries of a GML file's graph, each a key and a value. A key that repeats within a list gives a list. */
final class GmlReader {
    private static final Pattern START = Pattern.compile(
            "(?i)\\s*+(?:(?:#.*+|(?:creator|version|comment|title)\\s++(?:\"[^\"]*+\"|\\S++))\\s*+){0,50}graph\\s*+\\[");
    private static final Pattern ENTITY =
            Pattern.compile("&(?:#(\\d{1,7})|#[xX](\\p{XDigit}{1,6})|(amp|quot|lt|gt|apos));");
    private static final Map<String, String> ENTITIES =
            Map.of("amp", "&", "quot", "\"", "lt", "<", "gt", ">", "apos", "'");
    /** NetworkX puts this before the only element of a list. */
    private static final String LIST_START = "_networkx_list_start";

    private final BufferedReader in;
    private int next;
    private long line = 1;
    private long characters;
    private boolean inGraph;
    private boolean hadGraph;

    record Entry(long line, String key, @Nullable Object value) {}

    GmlReader(TextFile file) throws IOException {
        in = new BufferedReader(file.reader());
        next = in.read();
    }

    static boolean isGml(String sample) {
        return START.matcher(sample).lookingAt();
    }

    /** Returns null at the end. */
    @Nullable
    Entry next() throws IOException {
        while (skipSpace() >= 0) {
            characters = 0;
            long start = line;
            if (inGraph && next == ']') {
                take();
                inGraph = false;
                continue;
            }
            String key = word();
            if (!inGraph && key.equalsIgnoreCase("graph") && skipSpace() == '[') {
                if (hadGraph) {
                    throw BadInputException.of(
                            "a second graph starts on line %d; save each in a file of its own.", line);
                }
                take();
                hadGraph = true;
                inGraph = true;
                continue;
            }
            Object value = value(1);
            if (inGraph) {
                return new Entry(start, key, value);
            }
        }
        if (inGraph) {
            throw invalid("it ends within the graph");
        }
        return null;
    }

    private @Nullable Object value(int depth) throws IOException {
        if (skipSpace() == '"') {
            return string();
        } else if (next != '[') {
            String word = word();
            BigDecimal number = Decimals.parse(word);
            return word.equalsIgnoreCase("nan")
                    ? null
                    : number == null
                            ? word
                            : new WrittenNumber(
                                    word,
                                    word.matches("[-+]?\\d+")
                                            ? CellValues.number(word)
                                            : (Object) number.doubleValue());
        } else if (depth > BoundedLineReader.MAX_DEPTH) {
            throw invalid("its lists are nested over " + BoundedLineReader.MAX_DEPTH + " deep");
        }
        take();
        Map<String, List<@Nullable Object>> all = new LinkedHashMap<>();
        while (skipSpace() != ']') {
            characters += BoundedLineReader.CELL_OVERHEAD;
            all.computeIfAbsent(word(), same -> new ArrayList<>(1)).add(value(depth + 1));
        }
        take();
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        all.forEach((key, values) ->
                fields.put(key, values.remove(LIST_START) || values.size() > 1 ? values : values.get(0)));
        return fields;
    }

    private String string() throws IOException {
        StringBuilder text = new StringBuilder();
        take();
        while (next != '"') {
            text.append(take());
        }
        take();
        return ENTITY.matcher(text).replaceAll(entity -> {
            int code = entity.group(3) != null
                    ? -1
                    : entity.group(1) != null
                            ? Integer.parseInt(entity.group(1))
                            : Integer.parseInt(entity.group(2), 16);
            return Matcher.quoteReplacement(
                    Character.isValidCodePoint(code)
                            ? Character.toString(code)
                            : ENTITIES.getOrDefault(String.valueOf(entity.group(3)), entity.group()));
        });
    }

    private String word() throws IOException {
        StringBuilder word = new StringBuilder();
        while (next > ' ' && next != '[' && next != ']' && next != '"') {
            word.append(take());
        }
        if (word.isEmpty()) {
            throw invalid(next < 0 ? "it ends too soon" : "a key or a value is missing");
        }
        return word.toString();
    }

    private int skipSpace() throws IOException {
        for (boolean comment = false; next >= 0 && (comment || next <= ' ' || next == '#'); ) {
            comment = (comment || next == '#') && next != '\n' && next != '\r';
            characters--;
            take();
        }
        return next;
    }

    private char take() throws IOException {
        if (next < 0 || ++characters > BoundedLineReader.MAX_ROW_CHARS) {
            throw invalid(
                    next < 0
                            ? "it ends too soon"
                            : "an entry has over " + BoundedLineReader.MAX_ROW_CHARS + " characters");
        }
        char taken = (char) next;
        line += taken == '\n' ? 1 : 0;
        next = in.read();
        return taken;
    }

    private BadInputException invalid(String reason) {
        return BadInputException.of("on line %d, it is not valid GML (%s); fix it.", line, reason);
    }
}
