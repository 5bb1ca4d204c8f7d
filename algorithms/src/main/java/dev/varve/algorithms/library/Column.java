package dev.varve.algorithms.library;

import dev.varve.algorithms.batch.Times;
import dev.varve.state.replay.NumberedGraph;
import java.io.Serializable;
import java.util.List;
import java.util.function.LongFunction;

/** One of an algorithm's results. */
public record Column(String name, Type type) implements Serializable {
    /** What its values are. */
    public enum Type {
        /** Numbers of which the highest is the best. */
        SCORE,
        /** Whole numbers of which the highest is the best. */
        COUNT,
        /** Numbers of which the lowest is the best. */
        DISTANCE,
        /** The numbers of vertices. */
        VERTEX,
        /** The number of a second vertex, where rows are about pairs. */
        PARTNER,
        /** See {@link Times}. */
        TIME
    }

    /** A value as users see it: an id, a long for a count, a double, or what {@code times} makes of a time. */
    public Object cell(double value, NumberedGraph graph, LongFunction<Object> times) {
        return switch (type) {
            case SCORE, DISTANCE -> value;
            case COUNT -> (long) value;
            case VERTEX, PARTNER -> graph.id((int) value);
            case TIME -> times.apply(Times.decode(value));
        };
    }

    /** One vertex's results as cells. */
    public static Object[] row(
            List<Column> columns,
            Object asOf,
            int vertex,
            double[] values,
            NumberedGraph graph,
            LongFunction<Object> times) {
        Object[] cells = new Object[2 + values.length];
        cells[0] = asOf;
        cells[1] = graph.id(vertex);
        for (int i = 0; i < values.length; i++) {
            cells[2 + i] = columns.get(i).cell(values[i], graph, times);
        }
        return cells;
    }
}
