package dev.varve.formats.read;

import static dev.varve.schemas.BadInputException.quote;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a JSON object as a row. Its keys count as headers; {@code properties} holds more properties. */
final class JsonObjects {
    static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(32)
                    .maxStringLength(Lines.LONGEST)
                    .build())
            .build();

    private static final int MOST_SHAPES = 256;

    private final Map<String, String> map;
    private final Map<List<String>, Columns> shapes = new HashMap<>();

    /** A value as it was written, which is what an id or a time needs, and with its type. */
    private record Scalar(String text, @Nullable Object value) {}

    JsonObjects(Map<String, String> map) {
        this.map = map;
    }

    /** Reads a text that should be one object. */
    RawRow read(String text, long line) throws IOException {
        try (JsonParser parser = JSON.createParser(text)) {
            parser.nextToken();
            RawRow row = read(parser, line);
            return parser.nextToken() == null
                    ? row
                    : RawRow.bad(line, "more follows the object; give one object a line.");
        } catch (JsonProcessingException e) {
            return RawRow.bad(line, describe(e) + "; give one JSON object a line.");
        }
    }

    /** Reads the value that the parser is at. */
    RawRow read(JsonParser parser, long line) throws IOException {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            parser.skipChildren();
            return RawRow.bad(
                    line, "it is not a JSON object; write an activity like {\"src\": \"a\", \"dst\": \"b\"}.");
        }
        RawRow row = new RawRow(line);
        List<String> keys = new ArrayList<>();
        List<Scalar> values = new ArrayList<>();
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
            if (parser.nextToken() == JsonToken.START_OBJECT && key.equalsIgnoreCase("properties")) {
                for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                    parser.nextToken();
                    row.addProperty(name, scalar(parser, name, row).value());
                }
            } else {
                keys.add(key);
                values.add(scalar(parser, key, row));
            }
        }
        assign(keys, values, row);
        return row;
    }

    static String describe(JsonProcessingException e) {
        String reason = e.getOriginalMessage()
                .replaceFirst("(?s)(: (was )?expect|: enable| \\(start marker|, from `|\n).*", "");
        return "it is not valid JSON (" + reason.replaceAll("\\p{Cntrl}", "?") + ")";
    }

    private void assign(List<String> keys, List<Scalar> values, RawRow row) {
        if (shapes.size() > MOST_SHAPES) {
            shapes.clear();
        }
        Columns columns = shapes.computeIfAbsent(keys, same -> Columns.keyed(keys, map));
        columns.roles().forEach((role, index) -> row.set(role, values.get(index).text()));
        if (columns.roles().size() < keys.size()) {
            for (int index : columns.properties()) {
                Object value = values.get(index).value();
                if (value != null && !row.properties.containsKey(keys.get(index))) {
                    row.addProperty(keys.get(index), value);
                    if (!columns.has(Role.TIME)
                            && TableStart.looksLikeTime(values.get(index).text())) {
                        row.timeLikeKey = keys.get(index);
                    }
                }
            }
        }
        if (!columns.has(Role.SRC) && row.problem == null) {
            row.problem = "it has no \"src\"; add one, or name its key with --map src=KEY.";
        }
    }

    private static Scalar scalar(JsonParser parser, String key, RawRow row) throws IOException {
        String text = parser.getText();
        return switch (parser.currentToken()) {
            case VALUE_NULL -> new Scalar("", null);
            case VALUE_TRUE, VALUE_FALSE -> new Scalar(text, parser.getBooleanValue());
            case VALUE_NUMBER_INT ->
                new Scalar(
                        text,
                        parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                                ? text
                                : (Object) parser.getLongValue());
            case VALUE_NUMBER_FLOAT -> new Scalar(text, parser.getDoubleValue());
            case VALUE_STRING -> new Scalar(text, text);
            default -> {
                parser.skipChildren();
                row.problem = quote(key) + " holds an array or object; give a string, a number, true, false or null.";
                yield new Scalar("", null);
            }
        };
    }
}
