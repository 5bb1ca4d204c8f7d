package dev.varve.formats.mapping;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.formats.write.CellText;
import dev.varve.schemas.Message;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives the fields of records their roles, and blanks the values that stand for none. Not thread-safe. */
public final class RoleAssigner {
    private static final int MAX_SHAPES = 256;
    private static final List<String> DIRECTION_KEYS = List.of("Type", "type", "TYPE");

    private final ColumnNaming naming;
    private final Mapping mapping;
    private final List<String> paths;
    private final Map<Role, String> partitionRoles;
    private final Map<Shape, Layout> layouts = new HashMap<>();
    private @Nullable ColumnRoles lastColumns;
    private boolean tookRoleFromFolder;

    private record Shape(List<String> names, Set<Role> fixed, boolean oneEnd) {}

    /** @param twice a name that two fields have */
    private record Layout(ColumnRoles columns, int[] properties, Optional<String> twice) {}

    public RoleAssigner(ColumnNaming naming) {
        this.naming = naming;
        mapping = naming.mapping();
        paths = naming.paths();
        partitionRoles = naming.ofVertices() ? Map.of() : naming.partition().roles(naming.mapped());
        naming.partition().values().keySet().forEach(naming.seen()::add);
        paths.stream().filter(naming.partition()::has).forEach(naming.seen()::add);
    }

    /** What the names of the file's folders have given to its records' roles. It is part of the file's identity. */
    public String rolesFromFolders() {
        return tookRoleFromFolder ? partitionRoles.toString() : "";
    }

    /** Whether the names of the file's folders have given its records their time, or said that it is null. */
    public boolean hasTimeFromFolders() {
        return tookRoleFromFolder && partitionRoles.containsKey(Role.TIME);
    }

    /** Whether {@link #assign} would leave the record of a {@link PlainRows plain row} as it is. */
    public boolean leavesPlainRows() {
        return naming.partition().values().isEmpty()
                && (mapping.missing() == null || mapping.missing().isEmpty());
    }

    /** Changes the record, and returns it. */
    public InputRecord assign(InputRecord record) {
        Map<String, @Nullable Object> fields = record.fields;
        record.fields = null;
        if (fields != null && mapping.debezium() && !naming.ofVertices()) {
            new ChangeEvent(record, mapping, this::assignFields).unwrap(fields);
        } else if (fields != null) {
            boolean event = ChangeEvent.looksLikeOne(fields) && !mapping.maps(Role.OP);
            assignFields(
                    record,
                    !fields.containsKey("payload") || mapping.reaches("payload")
                            ? fields
                            : ChangeEvent.payloadOr(fields));
            if (event) {
                record.problem = Message.of(
                        "it looks like a change event; give {envelope=debezium}, and name the row's columns with {map=src=NAME} {map=dst=NAME}; or give {map=op=} if it is none.");
            }
        } else {
            complete(record);
        }
        return record;
    }

    private void assignFields(InputRecord record, Map<String, @Nullable Object> fields) {
        FlatFields flat = new FlatFields(record, fields, paths, naming);
        Set<Role> fixed = EnumSet.noneOf(Role.class);
        for (Role role : Role.ALL) {
            if (record.has(role)) {
                fixed.add(role);
            }
        }
        Layout layout = layout(new Shape(flat.names, fixed, false));
        Integer op = layout.columns.roles().get(Role.OP);
        if (op != null
                && flat.values.get(op) instanceof String name
                && name.toLowerCase(Locale.ROOT).endsWith("_vertex")) {
            layout = layout(new Shape(flat.names, fixed, true));
        }
        record.columns = layout.columns;
        for (Role role : naming.mapped().keySet()) {
            record.set(role, role == Role.OP && fixed.contains(role) ? record.get(role) : null);
        }
        layout.columns
                .roles()
                .forEach((role, index) -> set(record, role, flat.names.get(index), flat.values.get(index)));
        for (int index : layout.properties) {
            Object value = FlatFields.propertyValue(flat.values.get(index));
            if (value != null && !record.properties.containsKey(flat.names.get(index))) {
                record.addProperty(flat.names.get(index), value);
            }
        }
        layout.twice.ifPresent(
                name -> record.problem = Message.of("two fields are named %s; rename one.", quote(name)));
        complete(record);
        if (!record.has(Role.SRC) && record.problem == null) {
            record.problem = noSource(flat.names);
        }
    }

    private Layout layout(Shape shape) {
        if (layouts.size() > MAX_SHAPES) {
            layouts.clear();
        }
        return layouts.computeIfAbsent(shape, same -> {
            ColumnRoles columns = naming.keyed(shape.names, shape.fixed, shape.oneEnd);

            Set<String> distinct = new HashSet<>();
            return new Layout(
                    columns,
                    columns.properties(),
                    columns.propertyNames().stream()
                            .filter(name -> !distinct.add(name))
                            .findFirst());
        });
    }

    private void set(InputRecord record, Role role, String name, @Nullable Object value) {
        if (!(value instanceof List<?> || value instanceof Map<?, ?>)) {
            record.set(role, WrittenNumber.textOf(value));
        } else if (value instanceof List<?> list
                && list.stream().allMatch(each -> each == null || FlatFields.isPlain(each))) {
            if (naming.ofVertices() ? role == Role.LABEL : Role.ENDS.contains(role)) {
                record.setList(
                        role,
                        list.stream()
                                .map(WrittenNumber::textOf)
                                .filter(text -> !text.isEmpty())
                                .toList());
            } else {
                record.problem = Message.of(
                        "%s holds an array, and %s takes one value; give one record for each, or name another field with {map=%s=NAME}.",
                        quote(name), role, role);
            }
        } else {
            record.problem = Message.of(
                    "%s holds nested values, and %s takes a plain one; name a field within it, as in {map=%s=%s}.",
                    quote(name), role, role, MappingParameters.word(name + "." + firstKey(value)));
        }
    }

    private static String firstKey(@Nullable Object nested) {
        if (nested instanceof List<?> list && !list.isEmpty()) {
            return firstKey(list.get(0));
        }
        return nested instanceof Map<?, ?> map && !map.isEmpty() && !map.containsKey("id")
                ? String.valueOf(map.keySet().iterator().next())
                : "id";
    }

    private Message noSource(List<String> names) {
        String given = naming.mapped().getOrDefault(Role.SRC, "");
        String among = names.isEmpty() ? "" : " among " + ColumnRoles.quoteFirst(names);
        if (naming.ofVertices()) {
            return Message.of("it has no \"id\"; add one, or name its key with {vertex-id=KEY}.");
        }
        return given.isEmpty()
                ? Message.of("it has no \"src\"%s; add one, or name its ends with {map=src=KEY} {map=dst=KEY}.", among)
                : Message.of("it has no %s%s; add that, or check {map}.", quote(given), among);
    }

    /** The steps that a table's rows need too. */
    private void complete(InputRecord record) {
        if (record.columns != null && !record.columns.equals(lastColumns)) {
            lastColumns = record.columns;
            lastColumns.names().forEach(naming.seen()::add);
        }
        if (!naming.partition().values().isEmpty()) {
            addPartition(record);
        }
        if (mapping.missing() != null && !mapping.missing().isEmpty()) {
            blankMissing(record);
        }
        if (SpecialTimes.isZero(record.get(Role.TIME))) {
            record.set(Role.TIME, "");
        }
        if (SpecialTimes.isOpenEnd(record.get(Role.UNTIL))) {
            record.set(Role.UNTIL, "");
            record.openEnded = true;
        }
        for (int i = 0; i < DIRECTION_KEYS.size() && !record.properties.isEmpty(); i++) {
            String key = DIRECTION_KEYS.get(i);
            record.undirected |= record.properties.get(key) instanceof String type
                    && type.equalsIgnoreCase("undirected")
                    && record.columns != null
                    && record.columns.names().contains(key);
        }
    }

    private void addPartition(InputRecord record) {
        List<String> used = new ArrayList<>();
        partitionRoles.forEach((role, value) -> {
            if (!record.has(role) && (record.columns == null || !record.columns.has(role))) {
                record.set(role, value);
                used.add(value);
                tookRoleFromFolder = true;
            }
        });
        naming.partition().properties().forEach((name, value) -> {
            boolean own = record.columns != null && record.columns.names().contains(name);
            if (!own && !value.isEmpty() && !used.contains(value) && !naming.ignores(name)) {
                record.addProperty(
                        name,
                        CellValues.PLAIN.typed(
                                name.matches("month|day|hour|minute") ? value.replaceFirst("^0(?=\\d$)", "") : value));
            }
        });
    }

    private void blankMissing(InputRecord record) {
        for (Role role : Role.ALL) {
            boolean emptyEnd = Role.ENDS.contains(role)
                    && record.has(role)
                    && record.get(role).isEmpty()
                    && record.list(role) == null;
            if (emptyEnd || mapping.isMissing(record.get(role))) {
                record.set(role, "");
                record.empty |= Role.ENDS.contains(role)
                        && (role == Role.SRC || !record.get(Role.OP).endsWith("_vertex"));
                record.openEnded |= role == Role.UNTIL;
            }
        }
        if (!record.properties.isEmpty()) {
            record.properties.values().removeIf(value -> value != null && mapping.isMissing(CellText.of(value)));
        }
    }
}
