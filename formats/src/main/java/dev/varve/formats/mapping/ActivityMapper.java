package dev.varve.formats.mapping;

import static dev.varve.schemas.BadInputException.quote;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.formats.write.ActivityJson;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Decimals;
import dev.varve.schemas.Op;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Turns a row's text into activities. */
public final class ActivityMapper {
    private ActivityMapper() {}

    /** The row's activity, and its removal if the row has an {@code until}. A file of vertices gives one for each label. */
    public static List<Activity> of(RawRow row, Op defaultOp, ToLongFunction<String> times) {
        if (row.problem != null) {
            throw new BadInputException(row.problem);
        }
        Op op = row.get(Role.OP).isEmpty() ? defaultOp : Op.parse(row.get(Role.OP));
        List<String> labels = defaultOp == Op.ADD_VERTEX ? labels(row.get(Role.LABEL)) : List.of();
        Activity activity = new Activity(
                times.applyAsLong(row.get(Role.TIME)),
                op,
                row.get(Role.SRC),
                row.get(Role.DST),
                labels.isEmpty() ? row.get(Role.LABEL) : labels.get(0),
                weight(row.get(Role.WEIGHT)),
                row.properties,
                seq(row.get(Role.SEQ)));
        String until = row.get(Role.UNTIL);
        if (until.isEmpty() && labels.size() <= 1) {
            return List.of(activity);
        }
        List<Activity> all = new ArrayList<>(List.of(activity));
        labels.stream()
                .skip(1)
                .forEach(label -> all.add(activity.withLabel(label).withProperties(Map.of())));
        if (!until.isEmpty()) {
            all.add(removal(activity, times.applyAsLong(until)));
        }
        return all;
    }

    /** One label, or those of a JSON array. No label at all is the empty one. */
    private static List<String> labels(String cell) {
        if (!cell.startsWith("[")) {
            return List.of(cell);
        }
        try (JsonParser json = ActivityJson.JSON.createParser(cell)) {
            List<String> labels = new ArrayList<>();
            for (json.nextToken(); json.nextToken().isScalarValue(); ) {
                labels.add(json.getText());
            }
            boolean whole = json.currentToken() == JsonToken.END_ARRAY && json.nextToken() == null;
            return !whole ? List.of(cell) : labels.isEmpty() ? List.of("") : labels;
        } catch (IOException notJson) {
            return List.of(cell);
        }
    }

    private static Activity removal(Activity added, long time) {
        if (added.op() != Op.ADD_EDGE && added.op() != Op.ADD_VERTEX) {
            throw new BadInputException("until goes with an addition, not with " + added.op() + "; leave it empty.");
        } else if (time < added.time()) {
            throw new BadInputException("until is before the time of the addition; fix one of them.");
        }
        // The removal sorts before other rows of its time, so an interval may start where another ends, in any row
        // order.
        long seq = time > added.time() && added.seq() > Long.MIN_VALUE ? added.seq() - 1 : added.seq();
        Op op = added.op().isEdge() ? Op.REMOVE_EDGE : Op.REMOVE_VERTEX;
        return new Activity(time, op, added.src(), added.dst(), op.isEdge() ? added.label() : "", null, Map.of(), seq);
    }

    private static @Nullable Double weight(String text) {
        if (text.isEmpty()) {
            return null;
        }
        BigDecimal number = Decimals.parse(text);
        if (number == null) {
            throw BadInputException.of(
                    "the weight %s is not a plain finite number; write one like 1234.5, give {decimal-comma}, or give the columns other roles with {columns} or {map}.",
                    quote(text));
        }
        return number.doubleValue();
    }

    private static long seq(String text) {
        try {
            return text.isEmpty() ? 0 : Long.parseLong(text);
        } catch (NumberFormatException e) {
            throw new BadInputException("the seq " + quote(text) + " is not a whole number; give one or none.", e);
        }
    }
}
