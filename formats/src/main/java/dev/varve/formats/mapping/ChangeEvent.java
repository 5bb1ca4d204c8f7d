package dev.varve.formats.mapping;

import static dev.varve.schemas.BadInputException.quote;

import dev.varve.schemas.Message;
import dev.varve.schemas.Op;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Unwraps one of Debezium's change events: the whole envelope, or the row alone as its transform {@code
 * ExtractNewRecordState} leaves it.
 *
 * @param assigner gives a row's fields their roles in a record
 */
record ChangeEvent(
        InputRecord record, Mapping mapping, BiConsumer<InputRecord, Map<String, @Nullable Object>> assigner) {
    /** Stands in for a large value that an update did not change. */
    private static final String UNAVAILABLE = "__debezium_unavailable_value";

    static boolean looksLikeOne(Map<String, @Nullable Object> fields) {
        Map<String, @Nullable Object> event = payloadOr(fields);
        return (event.get("op") instanceof String op
                        && op.length() == 1
                        && (event.containsKey("after") || event.containsKey("before")))
                || (event.containsKey("__deleted") && !event.containsKey("op"));
    }

    /** The content of Kafka Connect's wrapper, or the fields themselves if they are not wrapped. */
    static Map<String, @Nullable Object> payloadOr(Map<String, @Nullable Object> fields) {
        Map<String, @Nullable Object> payload = isWrapper(fields) ? row(fields.get("payload")) : null;
        return payload != null ? payload : fields;
    }

    void unwrap(Map<String, @Nullable Object> fields) {
        Map<String, @Nullable Object> event = payloadOr(fields);
        if (isWrapper(fields) && fields.get("payload") == null) {
            record.empty = true;
        } else if (event.containsKey("op")
                && (event.containsKey("after") || event.containsKey("before") || event.get("source") instanceof Map)) {
            event.forEach(record::addContext);
            Object time = FieldPaths.find(event, "source.ts_ms", false);
            apply(
                    WrittenNumber.textOf(event.get("op")),
                    row(event.get("before")),
                    row(event.get("after")),
                    time == FieldPaths.ABSENT ? event.get("ts_ms") : time);
        } else {
            event.keySet().stream()
                    .filter(name -> name.startsWith("__"))
                    .toList()
                    .forEach(name -> record.addContext(name, event.remove(name)));
            Map<String, @Nullable Object> added = record.context;
            boolean deleted = WrittenNumber.textOf(added.get("__deleted")).equalsIgnoreCase("true");
            String op = deleted ? "d" : WrittenNumber.textOf(added.getOrDefault("__op", "c"));
            apply(op, op.equals("d") ? event : null, event, added.getOrDefault("__source_ts_ms", added.get("__ts_ms")));
        }
    }

    private void apply(
            String op,
            @Nullable Map<String, @Nullable Object> before,
            @Nullable Map<String, @Nullable Object> after,
            @Nullable Object millis) {
        String time = WrittenNumber.textOf(millis).matches("-?\\d{1,15}")
                ? Instant.ofEpochMilli(Long.parseLong(WrittenNumber.textOf(millis)))
                        .toString()
                : null;
        Map<String, @Nullable Object> row = op.equals("d") ? before : after;
        if (op.equals("m")) {
            record.empty = true;
        } else if (!op.matches("[crud]")) {
            record.problem = Message.of(
                    "the change %s is not about one row, and only c, r, u and d are; take a truncated table's edges out with varve erase.",
                    quote(op));
        } else if (row == null) {
            record.problem = Message.of(
                    "the change %s has no row as an object under %s; have the connector send whole rows.",
                    quote(op), op.equals("d") ? "before" : "after");
        } else if (op.equals("d")) {
            delete(row, time);
        } else {
            upsert(op.equals("u"), before, row, time);
        }
    }

    private void delete(Map<String, @Nullable Object> row, @Nullable String time) {

        assign(record, Op.REMOVE_EDGE, row, time);
        if (!hasTimeOfEvent()) {
            // A deleted row's own time says when it was written.
            record.set(Role.TIME, Objects.requireNonNullElse(time, ""));
        }
        record.properties = Map.of();
        record.set(Role.WEIGHT, "");
        record.set(Role.UNTIL, "");
        // Without whole rows, a column that may not be null is sent as 0.
        if (!hasEnds(record)
                || Role.ENDS.stream().allMatch(end -> record.get(end).equals("0"))) {
            record.problem = Message.of(
                    "the deleted row lacks an end of its edge; check {map}, and have the database log whole rows, as with REPLICA IDENTITY FULL.");
        }
    }

    private void upsert(
            boolean update,
            @Nullable Map<String, @Nullable Object> before,
            Map<String, @Nullable Object> row,
            @Nullable String time) {
        row.values().removeIf(UNAVAILABLE::equals);
        List<String> nulls =
                row.keySet().stream().filter(name -> row.get(name) == null).toList();
        assign(record, Op.ADD_EDGE, row, time);
        if (update && record.columns != null) {
            record.columns.propertyNames().stream()
                    .filter(nulls::contains)
                    .forEach(name -> record.addProperty(name, null));
        }
        // A row whose foreign key is null is no edge.
        record.empty |= record.has(Role.SRC) && record.has(Role.DST) && !hasEnds(record);
        if (update && before != null) {
            InputRecord old = new InputRecord(record.line, record.origin);
            old.context = record.context;
            assign(old, Op.REMOVE_EDGE, before, time);
            old.set(Role.TIME, hasTimeOfEvent() ? null : time);
            record.replaced = hasEnds(old) && !old.empty ? old : null;
        }
    }

    private void assign(InputRecord into, Op op, Map<String, @Nullable Object> row, @Nullable String time) {
        // A table's columns named op or seq have nothing to do with these roles.
        into.set(Role.OP, op.toString());
        into.set(Role.SEQ, "");
        into.isChangeEvent = true;
        into.set(Role.TIME, time);
        assigner.accept(into, row);
    }

    /** Whether the time is mapped to a field of the envelope or of Kafka's record, and not to a column. */
    private boolean hasTimeOfEvent() {
        return FieldPaths.find(record.context, mapping.nameOf(Role.TIME), false) != FieldPaths.ABSENT;
    }

    private static boolean hasEnds(InputRecord row) {
        return Role.ENDS.stream()
                .allMatch(end -> row.list(end) != null || !row.get(end).isEmpty());
    }

    private static boolean isWrapper(Map<String, @Nullable Object> fields) {
        return fields.containsKey("payload") && fields.size() == (fields.containsKey("schema") ? 2 : 1);
    }

    @SuppressWarnings("unchecked") // Decoders make no other kind of map.
    private static @Nullable Map<String, @Nullable Object> row(@Nullable Object value) {
        return value instanceof Map<?, ?> ? (Map<String, @Nullable Object>) value : null;
    }
}
