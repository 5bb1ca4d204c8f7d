package dev.varve.formats.mapping;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.write.CellText;
import dev.varve.formats.write.JsonCell;
import dev.varve.schemas.Message;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the named values of one JSON object or typed record into a row. Not thread-safe. */
public final class RecordFields {
    private static final int MAX_SHAPES = 256;

    private final ColumnNaming columnNaming;
    private final Map<List<String>, ColumnRoles> shapes = new HashMap<>();
    private final List<String> texts = new ArrayList<>();
    private final List<@Nullable Object> values = new ArrayList<>();
    private List<String> keys = new ArrayList<>();
    private RawRow row = new RawRow(0, "");
    private long characters;

    public RecordFields(ColumnNaming columnNaming) {
        this.columnNaming = columnNaming;
    }

    public void start(RawRow next) {
        row = next;
        keys = new ArrayList<>();
        texts.clear();
        values.clear();
        characters = 0;
    }

    /** @param text the value as it was written, which is what an id or a time needs */
    public void add(String key, String text, @Nullable Object value) {
        if (accepts(key, text)) {
            keys.add(key);
            texts.add(text);
            values.add(value);
        }
    }

    /** Adds a typed value. NaN counts as missing, as it does in data frames. */
    public void add(String key, @Nullable Object value) {
        Object plain = value instanceof Double number && number.isNaN() ? null : value;
        add(key, plain instanceof List ? "" : CellText.of(plain), plain);
    }

    /** Adds a value that is nested under the key {@code properties}. */
    public void addProperty(String key, @Nullable Object value) {
        if (accepts(key, value instanceof String text ? text : "")) {
            row.addProperty(key, value);
        }
    }

    public void addNested(String key) {
        if (accepts(key, "")) {
            row.problem = Message.of(
                    "%s holds an object, or an array with more than plain values; give a string, a number, true, false, a list of those or null, or leave it out with {ignore}.",
                    quote(key));
        }
    }

    public RawRow finish() {
        if (shapes.size() > MAX_SHAPES) {
            shapes.clear();
        }
        ColumnRoles columns = shapes.computeIfAbsent(keys, columnNaming::keyed);
        columns.roles().forEach((role, index) -> {
            row.set(role, texts.get(index));
            if (values.get(index) instanceof List<?> labels && role == Role.LABEL && columnNaming.ofVertices()) {
                row.set(role, JsonCell.of(labels).json());
            } else if (values.get(index) instanceof List) {
                row.problem = Message.of(
                        "%s holds an array, and %s takes one value; give one record for each.",
                        quote(keys.get(index)), role);
            }
        });
        for (int index : columns.roles().size() < keys.size() ? columns.properties() : new int[0]) {
            Object value = values.get(index);
            if (value != null && !row.properties.containsKey(keys.get(index))) {
                row.addProperty(keys.get(index), value);
                if (!columns.has(Role.TIME) && TimeParser.looksLikeTime(texts.get(index))) {
                    row.timeLikeKey = keys.get(index);
                }
            }
        }
        if (!columns.has(Role.SRC) && row.problem == null) {
            row.problem = columnNaming.ofVertices()
                    ? Message.of("it has no \"id\"; add one, or name its key with {vertex-id=KEY}.")
                    : Message.of("it has no \"src\"; add one, or name its key with {map=src=KEY}.");
        }
        return row;
    }

    private boolean accepts(String key, String text) {
        characters += BoundedLineReader.CELL_OVERHEAD + key.length() + text.length();
        if (characters > BoundedLineReader.MAX_ROW_CHARS) {
            row.problem = Message.of("it has over %s characters; shorten it.", BoundedLineReader.MAX_ROW_CHARS);
        }
        return characters <= BoundedLineReader.MAX_ROW_CHARS && !columnNaming.ignores(key);
    }
}
