package dev.varve.formats.mapping;

import dev.varve.formats.input.TextFile;
import dev.varve.formats.write.CellText;
import dev.varve.schemas.Message;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One row, object or record of any format. A decoder fills in the roles that its format fixes, and leaves all other
 * values as named fields, to which {@link RoleAssigner} gives roles. {@link ActivityMapper} then makes the activities.
 */
public final class InputRecord {
    private static final int ROLES = Role.values().length;

    public final long line;
    /** An object whose {@code toString} gives the record approximately as it was written. */
    public final Object origin;
    /** Why the record is unusable, if that is already known. */
    public @Nullable Message problem;
    /** The names under which the roles were found; null if the format fixes them all. */
    public @Nullable ColumnRoles columns;
    /** Whether it is a row of a table, for which there are more options. */
    public boolean isTableRow;
    /** Whether its roles were assumed from the number of columns, for want of a header. */
    public boolean byPosition;
    /** Whether the record says that its edge has no direction. */
    public boolean undirected;
    /** Whether the addition takes effect only just after its time, as at the open start of an interval. */
    public boolean startsAfterTime;
    /** Whether the removal takes effect only just after its {@code until}, as at the closed end of an interval. */
    public boolean endsAfterUntil;
    /** Whether the record is an interval without an end. */
    public boolean openEnded;

    /** Trees of maps, lists, {@link WrittenNumber}s and plain values. Null once they have their roles. */
    @Nullable
    Map<String, @Nullable Object> fields;
    /** Values that a mapping can name, and that do not otherwise become roles or properties. */
    Map<String, @Nullable Object> context = Map.of();

    Map<String, @Nullable Object> properties = Map.of();
    /** The state before a change event. Its edges are removed, unless this record adds them again. */
    @Nullable
    InputRecord replaced;

    boolean isChangeEvent;
    /** Whether the record stands for no activity, like a tombstone. */
    boolean empty;

    private final @Nullable String[] cells = new String[ROLES];
    private @Nullable EnumMap<Role, List<String>> lists;

    public InputRecord(long line, Object origin) {
        this.line = line;
        this.origin = origin;
    }

    /** @param fields its maps and lists may be changed */
    public static InputRecord of(long line, Object origin, Map<String, @Nullable Object> fields) {
        InputRecord record = new InputRecord(line, origin);
        record.fields = fields;
        return record;
    }

    public static InputRecord bad(long line, Object origin, Message problem) {
        InputRecord record = new InputRecord(line, origin);
        record.problem = problem;
        return record;
    }

    public void addContext(String name, @Nullable Object value) {
        if (context.isEmpty()) {
            context = new HashMap<>();
        }
        context.put(name, value);
    }

    /** Empty if absent. */
    public String get(Role role) {
        return Objects.requireNonNullElse(cells[role.ordinal()], "");
    }

    public void set(Role role, @Nullable String value) {
        cells[role.ordinal()] = value;
    }

    /** Reads the end of each value that has a role, and returns a number that depends on them. */
    public int touch() {
        int sum = 0;
        for (String cell : cells) {
            sum += cell == null || cell.isEmpty() ? 0 : cell.charAt(cell.length() - 1);
        }
        return sum;
    }

    /** Whether a role has been set, even if to nothing. */
    public boolean has(Role role) {
        return cells[role.ordinal()] != null;
    }

    /** The values of a role that may have several. */
    public List<String> all(Role role) {
        List<String> several = list(role);
        return several != null ? several : List.of(get(role));
    }

    /** Null unless the role's value is a list. */
    public @Nullable List<String> list(Role role) {
        return lists == null ? null : lists.get(role);
    }

    public void setList(Role role, List<String> values) {
        if (lists == null) {
            lists = new EnumMap<>(Role.class);
        }
        lists.put(role, values);
        set(role, "");
    }

    /** The texts of its times. */
    public Stream<String> times() {
        return Stream.concat(startTimes(), Stream.of(get(Role.UNTIL)).filter(time -> !time.isEmpty()));
    }

    /** As {@link #times}, without the {@code until}. */
    public Stream<String> startTimes() {
        return Timesets.times(get(Role.TIME)).filter(time -> !time.isEmpty());
    }

    /** Whether it has one id at each end, and is no interval, change event or undirected edge. */
    boolean isSingle() {
        return lists == null
                && has(Role.DST)
                && !has(Role.UNTIL)
                && !(openEnded || undirected || isChangeEvent || startsAfterTime);
    }

    /** Whether its format gave it its time, and no field did. */
    public boolean hasFixedTime() {
        return has(Role.TIME) && (columns == null || !columns.has(Role.TIME));
    }

    public void addProperty(String key, @Nullable Object value) {
        if (properties.isEmpty()) {
            properties = new HashMap<>();
        }
        properties.put(key, value);
    }

    /** A property's value as text; empty if there is none. */
    public String propertyText(String key) {
        return CellText.of(properties.get(key));
    }

    /** In a record without a time, the fields that became properties and look like times. */
    public Stream<String> timeLikeFields() {
        return columns == null || !get(Role.TIME).isEmpty()
                ? Stream.empty()
                : columns.propertyNames().stream().filter(name -> TimeParser.looksLikeTime(propertyText(name)));
    }

    public boolean hasUndecodableBytes() {
        return Stream.of(
                        Stream.of(Role.values()).map(this::all),
                        properties.keySet().stream(),
                        properties.values().stream())
                .flatMap(values -> values)
                .flatMap(value -> value instanceof List<?> list ? list.stream() : Stream.ofNullable(value))
                .anyMatch(value ->
                        value instanceof String text && text.codePoints().anyMatch(c -> c == TextFile.UNDECODABLE));
    }
}
