package dev.varve.formats.mapping;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.formats.write.ActivityJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the lists that a cell or an attribute holds as JSON text. */
public final class JsonLists {
    private JsonLists() {}

    /** Empty unless the text is an array of strings, numbers and booleans. */
    public static Optional<List<Object>> parse(String text) {
        if (!text.startsWith("[")) {
            return Optional.empty();
        }
        try (JsonParser json = ActivityJson.JSON.createParser(text)) {
            List<Object> list = new ArrayList<>();
            json.nextToken();
            for (JsonToken token = json.nextToken();
                    token.isScalarValue() && token != JsonToken.VALUE_NULL;
                    token = json.nextToken()) {
                Object number = token == JsonToken.VALUE_NUMBER_FLOAT
                        ? (Object) json.getDoubleValue()
                        : CellValues.number(json.getText());
                list.add(
                        token.isBoolean()
                                ? json.getBooleanValue()
                                : token.isNumeric() ? new WrittenNumber(json.getText(), number) : json.getText());
            }
            return json.currentToken() == JsonToken.END_ARRAY && json.nextToken() == null
                    ? Optional.of(list)
                    : Optional.empty();
        } catch (IOException notJson) {
            return Optional.empty();
        }
    }
}
