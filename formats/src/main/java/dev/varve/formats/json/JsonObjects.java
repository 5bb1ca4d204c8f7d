package dev.varve.formats.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.RawRow;
import dev.varve.formats.mapping.RecordFields;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Reads a JSON object as a row. Its keys count as headers; {@code properties} holds more properties. */
final class JsonObjects {
    static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(32)
                    .maxStringLength(BoundedLineReader.MAX_ROW_CHARS)
                    .build())
            .build();

    private final RecordFields fields;

    JsonObjects(ColumnNaming columnNaming) {
        fields = new RecordFields(columnNaming);
    }

    /** Reads text that should hold exactly one object. */
    RawRow read(String text, long line) throws IOException {
        try (JsonParser parser = JSON.createParser(text)) {
            parser.nextToken();
            RawRow row = read(parser, new RawRow(line, text));
            return parser.nextToken() == null
                    ? row
                    : RawRow.bad(line, text, Message.of("more text follows the object; give one object a line."));
        } catch (JsonProcessingException e) {
            return RawRow.bad(line, text, Message.of("%s; give one JSON object a line.", describe(e)));
        }
    }

    static String describe(JsonProcessingException e) {
        String reason = e.getOriginalMessage()
                .replaceFirst("(?s)(: (was )?expect|: enable| \\(start marker|, from `|\n).*", "");
        return "it is not valid JSON (" + reason.replaceAll("\\p{Cntrl}", "?") + ")";
    }

    private RawRow read(JsonParser parser, RawRow row) throws IOException {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            parser.skipChildren();
            row.problem =
                    Message.of("it is not a JSON object; write an activity like {{\"src\": \"a\", \"dst\": \"b\"}.");
            return row;
        }
        fields.start(row);
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
            if (parser.nextToken() == JsonToken.START_OBJECT && key.equalsIgnoreCase("properties")) {
                for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                    parser.nextToken();
                    if (parser.currentToken().isStructStart()) {
                        readList(parser, name, fields::addProperty);
                    } else {
                        fields.addProperty(name, value(parser));
                    }
                }
            } else if (parser.currentToken().isStructStart()) {
                readList(parser, key, fields::add);
            } else {
                fields.add(key, parser.currentToken() == JsonToken.VALUE_NULL ? "" : parser.getText(), value(parser));
            }
        }
        return fields.finish();
    }

    /** Reads an array of plain values. Any other array, or an object, is skipped and reported as nested. */
    private void readList(JsonParser parser, String key, BiConsumer<String, @Nullable Object> into) throws IOException {
        List<@Nullable Object> list = new ArrayList<>();
        boolean plain = parser.currentToken() == JsonToken.START_ARRAY && !key.equalsIgnoreCase("properties");
        if (!plain) {
            parser.skipChildren();
        }
        while (plain && parser.nextToken() != JsonToken.END_ARRAY) {
            list.add(parser.currentToken().isStructStart() ? null : value(parser));
            parser.skipChildren();
        }
        if (plain && !list.contains(null)) {
            into.accept(key, list);
        } else {
            fields.addNested(key);
        }
    }

    private static @Nullable Object value(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case VALUE_NULL -> null;
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            case VALUE_NUMBER_INT ->
                parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                        ? parser.getText()
                        : (Object) parser.getLongValue();
            case VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
            default -> parser.getText();
        };
    }
}
