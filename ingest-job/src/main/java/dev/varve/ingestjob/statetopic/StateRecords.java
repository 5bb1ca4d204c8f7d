package dev.varve.ingestjob.statetopic;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.varve.formats.json.JsonValues;
import dev.varve.formats.mapping.WrittenNumber;
import dev.varve.formats.write.ActivityJson;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.StreamPosition;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The JSON of the state topic's records. An instance writes those of vertices, and is not thread-safe. */
final class StateRecords {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final JsonGenerator json;

    /**
     * A record as it was read.
     *
     * @param asOf {@link StreamPosition#NEVER} for a reset
     */
    record Parsed(String type, long asOf, Map<String, @Nullable Object> fields) {
        boolean isReset() {
            return type.equals("reset");
        }

        /** For a vertex's record. */
        void applyTo(VertexTable table) {
            StoredVertex vertex = new StoredVertex(table, text(fields, "vertex"));
            vertex.setOwn(
                    Boolean.TRUE.equals(fields.get("exists"))
                            ? new OwnState(
                                    true,
                                    list(fields, "labels").stream()
                                            .map(String::valueOf)
                                            .toList(),
                                    properties(fields))
                            : OwnState.ABSENT);
            for (String change : List.of("removed", "put")) {
                for (Object each : list(fields, change)) {
                    Map<?, ?> edge = (Map<?, ?>) each;
                    EdgeKey key = new EdgeKey(text(edge, "dst"), text(edge, "label"));
                    vertex.setEdge(
                            key,
                            vertex.edge(key),
                            WrittenNumber.valueOf(edge.get("weight")) instanceof Number weight
                                    ? new EdgeValue(weight.doubleValue(), properties(edge))
                                    : null);
                }
            }
            vertex.save();
        }
    }

    StateRecords() {
        try {
            json = ActivityJson.JSON.createGenerator(bytes).setRootValueSeparator(null);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static byte[] seal(StatePosition position, TimeScale scale) {
        return ActivityJson.object(json -> {
            json.writeStringField("type", "seal");
            ActivityJson.writeTime("as_of", position.asOf(), scale, json);
            json.writeNumberField("commit", position.commit().number());
        });
    }

    static byte[] reset() {
        return ActivityJson.object(json -> json.writeStringField("type", "reset"));
    }

    /** A time as JSON. */
    static String time(long asOf, TimeScale scale) {
        return scale == TimeScale.TICKS ? Long.toString(asOf) : '"' + TimeScale.DATES.format(asOf) + '"';
    }

    /** Empty unless it is a record of a state topic, of a graph with this kind of time. */
    static Optional<Parsed> parse(byte @Nullable [] value, TimeScale scale) {
        try {
            Map<String, @Nullable Object> fields = JsonValues.object(value == null ? "" : new String(value, UTF_8));
            String type = text(fields, "type");
            Object asOf = fields.get("as_of");
            if (type.equals("reset")) {
                return Optional.of(new Parsed(type, StreamPosition.NEVER, fields));
            } else if (!type.matches("vertex|seal")
                    || fields.containsKey("topic")
                    || !(scale == TimeScale.TICKS ? asOf instanceof Long : asOf instanceof String)) {
                return Optional.empty();
            }
            return Optional.of(new Parsed(
                    type, asOf instanceof Long count ? count : TimeScale.DATES.parse(String.valueOf(asOf)), fields));
        } catch (BadInputException notJson) {
            return Optional.empty();
        }
    }

    /**
     * @param asOf from {@link #time}
     * @param edges a null value for an edge that is removed
     */
    byte[] vertex(String asOf, String id, OwnState own, long degree, List<VertexChanges.EdgeChange> edges) {
        try {
            json.writeStartObject();
            json.writeStringField("type", "vertex");
            json.writeFieldName("as_of");
            json.writeRawValue(asOf);
            json.writeStringField("vertex", id);
            json.writeBooleanField("exists", own.exists());
            json.writeArrayFieldStart("labels");
            for (String label : own.labels()) {
                json.writeString(label);
            }
            json.writeEndArray();
            writeProperties(own.properties());
            json.writeNumberField("out_degree", degree);
            writeEdges("put", edges, true);
            writeEdges("removed", edges, false);
            json.writeEndObject();
            json.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        byte[] record = bytes.toByteArray();
        bytes.reset();
        return record;
    }

    private void writeEdges(String name, List<VertexChanges.EdgeChange> edges, boolean put) throws IOException {
        json.writeArrayFieldStart(name);
        for (VertexChanges.EdgeChange edge : edges) {
            EdgeValue value = edge.value();
            if (put == (value != null)) {
                json.writeStartObject();
                json.writeStringField("dst", edge.key().dst());
                json.writeStringField("label", edge.key().label());
                if (value != null) {
                    json.writeNumberField("weight", value.weight());
                    writeProperties(value.properties());
                }
                json.writeEndObject();
            }
        }
        json.writeEndArray();
    }

    private void writeProperties(Map<String, Object> properties) throws IOException {
        json.writeFieldName("properties");
        ActivityJson.writeProperties(properties, json);
    }

    private static String text(Map<?, ?> fields, String name) {
        return String.valueOf(fields.get(name));
    }

    private static List<?> list(Map<?, ?> fields, String name) {
        return fields.get(name) instanceof List<?> list ? list : List.of();
    }

    private static Map<String, Object> properties(Map<?, ?> fields) {
        Map<String, Object> properties = new TreeMap<>();
        ((Map<?, ?>) requireNonNull(fields.get("properties")))
                .forEach((key, value) -> properties.put(String.valueOf(key), value(value)));
        return properties;
    }

    private static Object value(@Nullable Object leaf) {
        return leaf instanceof List<?> list
                ? list.stream().map(StateRecords::value).toList()
                : requireNonNull(WrittenNumber.valueOf(leaf));
    }
}
