package dev.varve.formats.read;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.write.CellText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers the named values of one JSON object or typed record, and makes a row of them. For one thread. */
final class Fields {
    private static final int MOST_SHAPES = 256;

    private final Naming naming;
    private final Map<List<String>, Columns> shapes = new HashMap<>();
    private final List<String> texts = new ArrayList<>();
    private final List<@Nullable Object> values = new ArrayList<>();
    private List<String> keys = new ArrayList<>();
    private RawRow row = new RawRow(0, "");
    private long characters;

    Fields(Naming naming) {
        this.naming = naming;
    }

    void start(RawRow next) {
        row = next;
        keys = new ArrayList<>();
        texts.clear();
        values.clear();
        characters = 0;
    }

    /** @param text the value as it was written, which is what an id or a time needs */
    void add(String key, String text, @Nullable Object value) {
        if (takes(key, text)) {
            keys.add(key);
            texts.add(text);
            values.add(value);
        }
    }

    /** For a typed value. NaN is how data frames say that there is none. */
    void add(String key, @Nullable Object value) {
        Object plain = value instanceof Double number && number.isNaN() ? null : value;
        add(key, CellText.of(plain), plain);
    }

    /** One from under the key {@code properties}. */
    void addProperty(String key, @Nullable Object value) {
        if (takes(key, value instanceof String text ? text : "")) {
            row.addProperty(key, value);
        }
    }

    void addNested(String key) {
        if (takes(key, "")) {
            row.problem = quote(key)
                    + " holds an array or object; give a string, a number, true, false or null, or leave it out with --ignore.";
        }
    }

    RawRow finish() {
        if (shapes.size() > MOST_SHAPES) {
            shapes.clear();
        }
        Columns columns = shapes.computeIfAbsent(keys, naming::keyed);
        columns.roles().forEach((role, index) -> row.set(role, texts.get(index)));
        for (int index : columns.roles().size() < keys.size() ? columns.properties() : new int[0]) {
            Object value = values.get(index);
            if (value != null && !row.properties.containsKey(keys.get(index))) {
                row.addProperty(keys.get(index), value);
                if (!columns.has(Role.TIME) && TableStart.looksLikeTime(texts.get(index))) {
                    row.timeLikeKey = keys.get(index);
                }
            }
        }
        if (!columns.has(Role.SRC) && row.problem == null) {
            row.problem = naming.ofVertices()
                    ? "it has no \"id\"; add one, or name its key with --vertex-id KEY."
                    : "it has no \"src\"; add one, or name its key with --map src=KEY.";
        }
        return row;
    }

    private boolean takes(String key, String text) {
        characters += Cells.CHARACTERS_FOR_EACH + key.length() + text.length();
        if (characters > Lines.LONGEST) {
            row.problem = "it has over " + Lines.LONGEST + " characters; shorten it.";
        }
        return characters <= Lines.LONGEST && !naming.ignores(key);
    }
}
