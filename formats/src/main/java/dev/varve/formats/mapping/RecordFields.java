package dev.varve.formats.mapping;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.input.BoundedLineReader;
import dev.varve.formats.write.CellText;
import dev.varve.schemas.Message;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers the named values of one JSON object or typed record, and makes a row of them. For one thread. */
public final class RecordFields {
    private static final int MAX_SHAPES = 256;

    private final ColumnNaming naming;
    private final Map<List<String>, ColumnRoles> shapes = new HashMap<>();
    private final List<String> texts = new ArrayList<>();
    private final List<@Nullable Object> values = new ArrayList<>();
    private List<String> keys = new ArrayList<>();
    private RawRow row = new RawRow(0, "");
    private long characters;

    public RecordFields(ColumnNaming naming) {
        this.naming = naming;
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
        if (takes(key, text)) {
            keys.add(key);
            texts.add(text);
            values.add(value);
        }
    }

    /** For a typed value. NaN is how data frames say that there is none. */
    public void add(String key, @Nullable Object value) {
        Object plain = value instanceof Double number && number.isNaN() ? null : value;
        add(key, CellText.of(plain), plain);
    }

    /** One from under the key {@code properties}. */
    public void addProperty(String key, @Nullable Object value) {
        if (takes(key, value instanceof String text ? text : "")) {
            row.addProperty(key, value);
        }
    }

    public void addNested(String key) {
        if (takes(key, "")) {
            row.problem = Message.of(
                    "%s holds an array or object; give a string, a number, true, false or null, or leave it out with {ignore}.",
                    quote(key));
        }
    }

    public RawRow finish() {
        if (shapes.size() > MAX_SHAPES) {
            shapes.clear();
        }
        ColumnRoles columns = shapes.computeIfAbsent(keys, naming::keyed);
        columns.roles().forEach((role, index) -> row.set(role, texts.get(index)));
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
            row.problem = naming.ofVertices()
                    ? Message.of("it has no \"id\"; add one, or name its key with {vertex-id=KEY}.")
                    : Message.of("it has no \"src\"; add one, or name its key with {map=src=KEY}.");
        }
        return row;
    }

    private boolean takes(String key, String text) {
        characters += BoundedLineReader.CELL_OVERHEAD + key.length() + text.length();
        if (characters > BoundedLineReader.LONGEST) {
            row.problem = Message.of("it has over %s characters; shorten it.", BoundedLineReader.LONGEST);
        }
        return characters <= BoundedLineReader.LONGEST && !naming.ignores(key);
    }
}
