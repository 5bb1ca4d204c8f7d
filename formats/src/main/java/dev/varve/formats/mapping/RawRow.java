package dev.varve.formats.mapping;

import dev.varve.formats.input.TextFile;
import dev.varve.schemas.Message;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row of any format with its cells in their roles, but still as text. */
public final class RawRow {
    private static final int ROLES = Role.values().length;

    public final long line;

    /** An object whose {@code toString} gives the row approximately as it was written. */
    public final Object origin;

    Map<String, @Nullable Object> properties = Map.of();
    /** Why the row is unusable, if its reader already knows. */
    public @Nullable Message problem;

    /** The key of a value that looks like a time, in a row that has none. */
    public @Nullable String timeLikeKey;

    private final @Nullable String[] cells = new String[ROLES];

    public RawRow(long line, Object origin) {
        this.line = line;
        this.origin = origin;
    }

    public static RawRow bad(long line, Object origin, Message problem) {
        RawRow row = new RawRow(line, origin);
        row.problem = problem;
        return row;
    }

    /** Empty if absent. */
    public String get(Role role) {
        return Objects.requireNonNullElse(cells[role.ordinal()], "");
    }

    public Stream<String> times() {
        return Stream.of(get(Role.TIME), get(Role.UNTIL)).filter(time -> !time.isEmpty());
    }

    public void set(Role role, String value) {
        cells[role.ordinal()] = value;
    }

    public void addProperty(String key, @Nullable Object value) {
        if (properties.isEmpty()) {
            properties = new HashMap<>();
        }
        properties.put(key, value);
    }

    public boolean hasUndecodableBytes() {
        return Stream.of(Arrays.stream(cells), properties.keySet().stream(), properties.values().stream())
                .flatMap(values -> values)
                .flatMap(value -> value instanceof List<?> list ? list.stream() : Stream.ofNullable(value))
                .anyMatch(value ->
                        value instanceof String text && text.codePoints().anyMatch(c -> c == TextFile.UNDECODABLE));
    }
}
