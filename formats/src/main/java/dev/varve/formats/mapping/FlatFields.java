package dev.varve.formats.mapping;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.write.JsonCell;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A record's fields with nested ones under their paths. Those under {@code properties} go straight to its properties. */
final class FlatFields {
    final List<String> names = new ArrayList<>();
    /** Plain values and lists; maps only where a mapping names one. */
    final List<@Nullable Object> values = new ArrayList<>();

    private final InputRecord record;
    private final ColumnNaming naming;
    private long characters;

    /** @param paths the user's names for roles, which may also reach into arrays and into the record's context */
    FlatFields(InputRecord record, Map<String, @Nullable Object> fields, List<String> paths, ColumnNaming naming) {
        this.record = record;
        this.naming = naming;
        for (String path : paths) {
            Object found = path.startsWith("@") && !record.context.isEmpty()
                    ? FieldPaths.find(record.context, path, false)
                    : FieldPaths.ABSENT;
            found = found != FieldPaths.ABSENT ? found : FieldPaths.find(fields, path, true);
            found = found != FieldPaths.ABSENT ? found : FieldPaths.find(record.context, path, false);
            if (found != FieldPaths.ABSENT) {
                add(path, found, false);
            }
        }
        fields.forEach((name, value) -> {
            if (value instanceof Map<?, ?> own && name.equalsIgnoreCase("properties")) {
                own.forEach((key, each) -> {
                    if (!naming.ignores(name) && !naming.ignores(name + "." + key)) {
                        flatten(key.toString(), each, true);
                    }
                });
            } else {
                flatten(name, value, false);
            }
        });
    }

    /** A list of plain values stays a list. Any other array, and an object, becomes its JSON text. */
    static @Nullable Object propertyValue(@Nullable Object value) {
        if (!(value instanceof List<?> || value instanceof Map<?, ?>)) {
            return WrittenNumber.valueOf(value);
        } else if (value instanceof List<?> list && list.stream().allMatch(FlatFields::isPlain)) {
            return list.stream().map(WrittenNumber::valueOf).toList();
        }
        return JsonCell.written(json -> write(value, json)).json();
    }

    static boolean isPlain(@Nullable Object value) {
        return !(value instanceof List<?> || value instanceof Map<?, ?>) && WrittenNumber.valueOf(value) != null;
    }

    private void flatten(String name, @Nullable Object value, boolean isProperty) {
        if (characters > BoundedLineReader.MAX_ROW_CHARS || naming.ignores(name)) {
            return;
        } else if (value instanceof Map<?, ?> nested) {
            characters += name.length();
            nested.forEach((key, each) -> flatten(name + "." + key, each, isProperty));
        } else {
            add(name, value, isProperty);
        }
    }

    private void add(String name, @Nullable Object value, boolean isProperty) {
        characters +=
                BoundedLineReader.CELL_OVERHEAD + name.length() + (value instanceof String text ? text.length() : 0);
        if (characters > BoundedLineReader.MAX_ROW_CHARS) {
            record.problem = Message.of("it has over %s characters; shorten it.", BoundedLineReader.MAX_ROW_CHARS);
        } else if (isProperty) {
            record.addProperty(name, propertyValue(value));
        } else {
            names.add(name);
            values.add(value);
        }
    }

    private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
        if (value instanceof Map<?, ?> fields) {
            json.writeStartObject();
            for (Map.Entry<?, ?> field : fields.entrySet()) {
                json.writeFieldName(String.valueOf(field.getKey()));
                write(field.getValue(), json);
            }
            json.writeEndObject();
        } else if (value instanceof List<?> elements) {
            json.writeStartArray();
            for (Object element : elements) {
                write(element, json);
            }
            json.writeEndArray();
        } else {
            json.writeObject(WrittenNumber.valueOf(value));
        }
    }
}
