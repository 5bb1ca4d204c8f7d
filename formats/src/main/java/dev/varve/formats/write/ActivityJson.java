package dev.varve.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.varve.schemas.Activity;
import dev.varve.schemas.TimeScale;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An activity as the JSON object that files and topics hold. Fields at their defaults are left out. */
public final class ActivityJson {
    public static final JsonFactory JSON = new JsonFactory();

    private ActivityJson() {}

    public static byte[] toBytes(Activity activity, TimeScale scale) {
        return object(json -> writeFields(activity, scale, json));
    }

    /** Writes one line of JSON Lines. The time is left out if the graph has no times. */
    public static void writeLine(Activity activity, TimeScale scale, Writer out) {
        try {
            out.write(new String(toBytes(activity, scale), UTF_8));
            out.write('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes the fields of one object. */
    public interface Fields {
        void write(JsonGenerator json) throws IOException;
    }

    /** Builds a JSON object in UTF-8. */
    public static byte[] object(Fields fields) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
        try (JsonGenerator json = JSON.createGenerator(bytes)) {
            json.writeStartObject();
            fields.write(json);
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Writes a counter as a number, and any other time as ISO 8601. */
    public static void writeTime(String name, long time, TimeScale scale, JsonGenerator json) throws IOException {
        if (scale == TimeScale.TICKS) {
            json.writeNumberField(name, time);
        } else {
            json.writeStringField(name, TimeScale.DATES.format(time));
        }
    }

    public static void writeFields(Activity activity, TimeScale scale, JsonGenerator json) throws IOException {
        if (scale != TimeScale.UNTIMED) {
            writeTime("time", activity.time(), scale, json);
        }
        json.writeStringField("op", activity.op().toString());
        json.writeStringField("src", activity.src());
        if (activity.op().isEdge()) {
            json.writeStringField("dst", activity.dst());
        }
        if (!activity.label().isEmpty()) {
            json.writeStringField("label", activity.label());
        }
        if (activity.weight() != null) {
            json.writeNumberField("weight", activity.weight());
        }
        if (!activity.properties().isEmpty()) {
            json.writeFieldName("properties");
            writeProperties(activity.properties(), json);
        }
        if (activity.seq() != 0) {
            json.writeNumberField("seq", activity.seq());
        }
    }

    public static void writeProperties(Map<String, ? extends @Nullable Object> properties, JsonGenerator json)
            throws IOException {
        json.writeStartObject();
        for (var property : properties.entrySet()) {
            json.writeFieldName(property.getKey());
            writeValue(property.getValue(), json);
        }
        json.writeEndObject();
    }

    static void writeValue(@Nullable Object value, JsonGenerator json) throws IOException {
        if (value instanceof List<?> list) {
            json.writeStartArray();
            for (Object element : list) {
                json.writeObject(element);
            }
            json.writeEndArray();
        } else {
            json.writeObject(value);
        }
    }
}
