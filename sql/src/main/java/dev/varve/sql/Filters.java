package dev.varve.sql;

import static org.apache.flink.table.functions.BuiltInFunctionDefinitions.AND;
import static org.apache.flink.table.functions.BuiltInFunctionDefinitions.EQUALS;
import static org.apache.flink.table.functions.BuiltInFunctionDefinitions.GREATER_THAN;
import static org.apache.flink.table.functions.BuiltInFunctionDefinitions.GREATER_THAN_OR_EQUAL;
import static org.apache.flink.table.functions.BuiltInFunctionDefinitions.LESS_THAN;
import static org.apache.flink.table.functions.BuiltInFunctionDefinitions.LESS_THAN_OR_EQUAL;
import static org.apache.flink.table.functions.BuiltInFunctionDefinitions.OR;

import dev.varve.state.internal.replay.NumberedGraph;
import dev.varve.state.internal.segment.Region;
import java.io.Serializable;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.table.expressions.CallExpression;
import org.apache.flink.table.expressions.FieldReferenceExpression;
import org.apache.flink.table.expressions.ResolvedExpression;
import org.apache.flink.table.expressions.ValueLiteralExpression;
import org.apache.flink.table.functions.FunctionDefinition;

/**
 * What a statement's conditions say about a table's time and ids. They only narrow what is read: Flink still applies
 * the conditions, so this may allow more than they do.
 *
 * @param values the allowed values by column: ids, or times as longs
 */
record Filters(long from, long to, Map<String, Set<Object>> values) implements Serializable {
    static final Filters NONE = new Filters(Long.MIN_VALUE, Long.MAX_VALUE, Map.of());

    /** The key of the time column in {@code values}, whatever the column's name. */
    private static final String TIME = "";

    /** The filters that a condition implies, or {@link #NONE}. */
    static Filters of(ResolvedExpression condition, StoreTable table) {
        if (!(condition instanceof CallExpression call)) {
            return NONE;
        }
        FunctionDefinition function = call.getFunctionDefinition();
        List<ResolvedExpression> terms = call.getResolvedChildren();
        if (function.equals(AND) || function.equals(OR)) {
            BinaryOperator<Filters> join = function.equals(AND) ? Filters::and : Filters::or;
            return terms.stream().map(term -> of(term, table)).reduce(join).orElse(NONE);
        }
        for (int side = 0; side < 2 && terms.size() == 2; side++) {
            if (terms.get(side) instanceof FieldReferenceExpression field
                    && terms.get(1 - side) instanceof ValueLiteralExpression literal) {
                if (field.getName().equals(table.fields().get(0).name())) {
                    Optional<Long> time = time(literal);
                    return time.isPresent() ? onTime(function, side == 0, time.get()) : NONE;
                } else if (table.filteredIds().contains(field.getName()) && function.equals(EQUALS)) {
                    Optional<String> id = literal.getValueAs(String.class);
                    return id.isPresent() ? only(field.getName(), id.get()) : NONE;
                }
            }
        }
        return NONE;
    }

    /** Empty unless the literal is a whole millisecond or an integer. */
    private static Optional<Long> time(ValueLiteralExpression literal) {
        return literal.getValueAs(LocalDateTime.class)
                .filter(time -> time.truncatedTo(ChronoUnit.MILLIS).equals(time))
                .map(time -> time.toInstant(ZoneOffset.UTC).toEpochMilli())
                .or(() -> literal.getValueAs(Object.class)
                        .filter(value -> value instanceof Long || value instanceof Integer)
                        .map(value -> ((Number) value).longValue()))
                .filter(time -> time > Long.MIN_VALUE && time < Long.MAX_VALUE);
    }

    private static Filters onTime(FunctionDefinition function, boolean fieldFirst, long time) {
        if (function.equals(EQUALS)) {
            return new Filters(time, time, Map.of(TIME, Set.of(time)));
        }
        boolean less = function.equals(LESS_THAN) || function.equals(LESS_THAN_OR_EQUAL);
        if (!less && !function.equals(GREATER_THAN) && !function.equals(GREATER_THAN_OR_EQUAL)) {
            return NONE;
        }
        int gap = function.equals(LESS_THAN) || function.equals(GREATER_THAN) ? 1 : 0;
        return less == fieldFirst
                ? new Filters(Long.MIN_VALUE, time - gap, Map.of())
                : new Filters(time + gap, Long.MAX_VALUE, Map.of());
    }

    private static Filters only(String column, String id) {
        return new Filters(Long.MIN_VALUE, Long.MAX_VALUE, Map.of(column, Set.of(id)));
    }

    Filters and(Filters other) {
        Map<String, Set<Object>> both = new HashMap<>(values);
        other.values.forEach((column, theirs) -> both.merge(
                column, theirs, (one, two) -> one.stream().filter(two::contains).collect(Collectors.toSet())));
        return new Filters(Math.max(from, other.from), Math.min(to, other.to), both);
    }

    Filters or(Filters other) {
        Map<String, Set<Object>> either = new HashMap<>();
        values.forEach((column, own) -> {
            Set<Object> theirs = other.values.get(column);
            if (theirs != null) {
                either.put(column, Stream.concat(own.stream(), theirs.stream()).collect(Collectors.toSet()));
            }
        });
        return new Filters(Math.min(from, other.from), Math.max(to, other.to), either);
    }

    boolean allowsTime(long time) {
        Set<Object> times = values.get(TIME);
        return time >= from && time <= to && (times == null || times.contains(time));
    }

    /** The vertices that a column of ids may hold. Empty if the column is not filtered. */
    Optional<BitSet> vertices(String column, NumberedGraph graph) {
        return Optional.ofNullable(values.get(column))
                .map(ids -> Region.setOf(ids.stream()
                        .mapToInt(id -> graph.segments().vertices().find((String) id))
                        .filter(vertex -> vertex >= 0)
                        .toArray()));
    }

    /** A range of sources narrowed by the columns {@code src} and {@code dst}. */
    Region narrow(Region range, NumberedGraph graph) {
        Region rows = vertices("src", graph)
                .map(sources -> range.sources(sources).sources(range.srcFrom(), range.srcTo()))
                .orElse(range);
        return vertices("dst", graph).map(rows::targets).orElse(rows);
    }
}
