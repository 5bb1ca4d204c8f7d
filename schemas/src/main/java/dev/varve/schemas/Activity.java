package dev.varve.schemas;

import static dev.varve.schemas.BadInputException.quote;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One change to a graph. Activities apply in order of time, then {@code seq}, then source and position in the source.
 *
 * @param time milliseconds since 1970, or a counter in a graph whose times are counters
 * @param op what the activity does
 * @param src the vertex, or the edge's source
 * @param dst the edge's target; empty for a vertex operation
 * @param label the edge's type, and part of its identity; or a label that is given to the vertex; empty by default
 * @param weight the edge's new weight, or null to leave it unchanged
 * @param properties strings, longs, doubles, booleans and lists of those, to merge into the current properties; null
 *     removes a key
 * @param seq the order that the producer gives to activities with equal times
 */
public record Activity(
        long time,
        Op op,
        String src,
        String dst,
        String label,
        @Nullable Double weight,
        Map<String, @Nullable Object> properties,
        long seq) {
    private static final int MAX_NAME_LENGTH = 16_384;
    private static final int MAX_VALUE_LENGTH = 1 << 20;
    private static final int MAX_PROPERTIES = 10_000;

    /** Throws {@link BadInputException} if a field is out of range or does not suit the operation. */
    public Activity {
        TimeScale.requireInRange(time);
        if (src.isEmpty()) {
            throw new BadInputException("src is empty; every activity needs a vertex id there.");
        }
        if (op.isEdge() && dst.isEmpty()) {
            throw new BadInputException("dst is empty; " + op + " needs the ids of both ends.");
        }
        if (!op.isEdge() && !(dst.isEmpty() && weight == null)) {
            throw new BadInputException(op + " takes src alone; leave out dst and weight.");
        }
        if (op == Op.REMOVE_VERTEX && !label.isEmpty()) {
            throw new BadInputException("remove_vertex removes the whole vertex, not one label; leave out the label.");
        }
        if (weight != null && !Double.isFinite(weight)) {
            throw new BadInputException("the weight is " + weight + "; give a finite number or none.");
        }
        requireText("id", src, MAX_NAME_LENGTH);
        requireText("id", dst, MAX_NAME_LENGTH);
        requireText("label", label, MAX_NAME_LENGTH);
        properties = properties.isEmpty() ? Map.of() : checkedCopy(properties);
    }

    /** Creates an edge activity with no label, weight or properties. */
    public static Activity edge(long time, Op op, String src, String dst) {
        return new Activity(time, op, src, dst, "", null, Map.of(), 0);
    }

    /** Creates a vertex activity with no properties. */
    public static Activity vertex(long time, Op op, String id) {
        return new Activity(time, op, id, "", "", null, Map.of(), 0);
    }

    /** Returns a copy with this label. */
    public Activity withLabel(String label) {
        return new Activity(time, op, src, dst, label, weight, properties, seq);
    }

    /** Returns a copy with this weight. */
    public Activity withWeight(double weight) {
        return new Activity(time, op, src, dst, label, weight, properties, seq);
    }

    /** Returns a copy with these properties in place of its own. */
    public Activity withProperties(Map<String, @Nullable Object> properties) {
        return new Activity(time, op, src, dst, label, weight, properties, seq);
    }

    /** Returns a copy with this {@code seq}. */
    public Activity withSeq(long seq) {
        return new Activity(time, op, src, dst, label, weight, properties, seq);
    }

    private static Map<String, @Nullable Object> checkedCopy(Map<String, @Nullable Object> properties) {
        if (properties.size() > MAX_PROPERTIES) {
            throw new BadInputException("there are over " + MAX_PROPERTIES + " properties; give fewer.");
        }
        Map<String, @Nullable Object> copy = new TreeMap<>();
        properties.forEach((key, value) -> {
            requireText("property name", key, MAX_NAME_LENGTH);
            copy.put(key, value == null ? null : checkedValue(key, value));
        });
        return Collections.unmodifiableMap(copy);
    }

    private static Object checkedValue(String key, Object value) {
        if (!(value instanceof List<?> list)) {
            return checkedScalar(key, value);
        }
        long length = list.stream()
                .mapToLong(each -> each instanceof String text ? 1L + text.length() : 1)
                .sum();
        if (length > MAX_VALUE_LENGTH) {
            throw new BadInputException("the list " + quote(key) + " has over " + MAX_VALUE_LENGTH
                    + " elements and characters; shorten it.");
        }
        return list.stream().map(element -> checkedScalar(key, element)).toList();
    }

    private static Object checkedScalar(String key, @Nullable Object value) {
        if (value instanceof String text) {
            requireText("property", text, MAX_VALUE_LENGTH);
            return text;
        }
        if (value instanceof Integer number) {
            return number.longValue();
        }
        if (value instanceof Long || value instanceof Boolean || (value instanceof Double d && Double.isFinite(d))) {
            return value;
        }
        throw new BadInputException("the property " + quote(key) + " holds " + quote(String.valueOf(value))
                + "; give a string, a long, a finite double, a boolean, or a list of those.");
    }

    /** Refuses an unpaired surrogate, which has no UTF-8 form: two different strings would be stored as one. */
    private static void requireText(String what, String text, int maxLength) {
        if (text.length() > maxLength) {
            throw new BadInputException(
                    "the " + what + " " + quote(text) + " has over " + maxLength + " characters; shorten it.");
        }
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isSurrogate(c) && !(++i < text.length() && Character.isSurrogatePair(c, text.charAt(i)))) {
                throw new BadInputException("the " + what + " " + quote(text) + " is not valid Unicode; fix it.");
            }
        }
    }
}
