package dev.varve.formats.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.mapping.InputRecord;
import dev.varve.formats.mapping.WrittenNumber;
import dev.varve.schemas.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads JSON as the trees of an {@link InputRecord}. NaN and Infinity, which Python writes, are accepted. */
public final class JsonValues {
    public static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(BoundedLineReader.MAX_DEPTH)
                    .maxStringLength(BoundedLineReader.MAX_ROW_CHARS)
                    .build())
            .build();

    private JsonValues() {}

    /** The fields of text that should hold exactly one object. */
    public static Map<String, @Nullable Object> object(String text) {
        try (JsonParser parser = JSON.createParser(text)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                parser.skipChildren();
                throw new BadInputException(
                        "it is not a JSON object; write an activity like {\"src\": \"a\", \"dst\": \"b\"}.");
            }
            Map<String, @Nullable Object> fields = fields(parser);
            if (parser.nextToken() != null) {
                throw new BadInputException("more text follows the object; give one object a line.");
            }
            return fields;
        } catch (JsonProcessingException e) {
            throw new BadInputException(describe(e) + "; give one JSON object a line.", e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Text that should hold exactly one object, as a record. */
    public static InputRecord record(String text, long line) {
        try {
            return InputRecord.of(line, text, object(text));
        } catch (BadInputException e) {
            return InputRecord.bad(line, text, e.message());
        }
    }

    /** @throws BadInputException unless the bytes are UTF-8 */
    public static String text(byte[] bytes, int from, int to) {
        try {
            String text = UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(bytes, from, to - from))
                    .toString();
            return text.startsWith("\ufeff") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw new BadInputException("it is neither Avro nor JSON in UTF-8.", e);
        }
    }

    static String describe(JsonProcessingException e) {
        String reason = e.getOriginalMessage()
                .replaceFirst("(?s)(: (was )?expect|: enable| \\(start marker|, from `|\n).*", "");
        return "it is not valid JSON (" + reason.replaceAll("\\p{Cntrl}", "?") + ")";
    }

    private static Map<String, @Nullable Object> fields(JsonParser parser) throws IOException {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
            parser.nextToken();
            fields.put(key, value(parser));
        }
        return fields;
    }

    private static @Nullable Object value(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case START_OBJECT -> fields(parser);
            case START_ARRAY -> {
                List<@Nullable Object> elements = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    elements.add(value(parser));
                }
                yield elements;
            }
            case VALUE_NULL -> null;
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            case VALUE_NUMBER_INT ->
                parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                        ? parser.getText()
                        : (Object) parser.getLongValue();
            case VALUE_NUMBER_FLOAT ->
                Double.isNaN(parser.getDoubleValue())
                        ? null
                        : new WrittenNumber(parser.getText(), parser.getDoubleValue());
            default -> parser.getText();
        };
    }
}
