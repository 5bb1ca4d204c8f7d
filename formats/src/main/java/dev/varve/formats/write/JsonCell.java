package dev.varve.formats.write;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A cell that holds JSON. JSON Lines embeds it as a value; tables and CSV show its text. */
public record JsonCell(String json) {
    public static JsonCell of(Map<String, ? extends @Nullable Object> properties) {
        return written(json -> ActivityJson.writeProperties(properties, json));
    }

    public static JsonCell of(List<?> values) {
        return written(json -> ActivityJson.writeValue(values, json));
    }

    public static JsonCell written(ActivityJson.Fields value) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = ActivityJson.JSON.createGenerator(text)) {
            value.write(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new JsonCell(text.toString());
    }

    @Override
    public String toString() {
        return json;
    }
}
