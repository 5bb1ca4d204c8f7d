package dev.varve.cypher.runtime;

import dev.varve.cypher.graph.GraphPath;
import dev.varve.cypher.graph.Node;
import dev.varve.cypher.graph.Relationship;
import dev.varve.schemas.expression.CalendarDuration;
import dev.varve.schemas.expression.Values;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Cypher's total order of all values, which sorting, {@code min} and {@code max} use. Null is last. */
public final class Ordering {
    private static final List<Class<?>> KINDS = List.of(
            Map.class,
            Node.class,
            Relationship.class,
            List.class,
            GraphPath.class,
            ZonedDateTime.class,
            CalendarDuration.class,
            String.class,
            Boolean.class,
            Number.class);
    private static final long SECONDS_IN_MEAN_MONTH = 2_629_746;

    private Ordering() {}

    public static int compare(@Nullable Object left, @Nullable Object right) {
        if (left instanceof Long one && right instanceof Long other) {
            return Long.compare(one, other);
        } else if (left instanceof Node one && right instanceof Node other) {
            return Integer.compare(one.vertex(), other.vertex());
        } else if (left instanceof Number one
                && right instanceof Number other
                && (Double.isNaN(one.doubleValue()) || Double.isNaN(other.doubleValue()))) {
            return Double.compare(one.doubleValue(), other.doubleValue());
        } else if (left instanceof List<?> one && right instanceof List<?> other) {
            return ofLists(one, other);
        } else if (left instanceof CalendarDuration one && right instanceof CalendarDuration other) {
            return length(one).compareTo(length(other));
        }
        Double order = Values.order(left, right);
        return order != null ? (int) Math.signum(order) : ofOthers(left, right);
    }

    static int ofLists(List<?> one, List<?> other) {
        for (int i = 0; i < one.size() && i < other.size(); i++) {
            int order = compare(one.get(i), other.get(i));
            if (order != 0) {
                return order;
            }
        }
        return Integer.compare(one.size(), other.size());
    }

    private static int ofOthers(@Nullable Object left, @Nullable Object right) {
        if (left instanceof Relationship one && right instanceof Relationship other) {
            return Relationship.ORDER.compare(one, other);
        } else if (left instanceof GraphPath one && right instanceof GraphPath other) {
            return ofLists(List.of(one.nodes(), one.relationships()), List.of(other.nodes(), other.relationships()));
        } else if (left instanceof Map<?, ?> one && right instanceof Map<?, ?> other) {
            return ofLists(entries(one), entries(other));
        }
        return Integer.compare(kind(left), kind(right));
    }

    private static List<?> entries(Map<?, ?> map) {
        Map<Object, @Nullable Object> sorted = new TreeMap<>(map);
        return List.of((long) map.size(), new ArrayList<>(sorted.keySet()), new ArrayList<>(sorted.values()));
    }

    private static Duration length(CalendarDuration duration) {
        return duration.withoutMonths().plusSeconds(duration.date().toTotalMonths() * SECONDS_IN_MEAN_MONTH);
    }

    private static int kind(@Nullable Object value) {
        int kind = 0;
        while (kind < KINDS.size() && !KINDS.get(kind).isInstance(value)) {
            kind++;
        }
        return kind;
    }
}
