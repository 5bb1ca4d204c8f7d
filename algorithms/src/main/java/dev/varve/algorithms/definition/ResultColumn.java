package dev.varve.algorithms.definition;

import dev.varve.algorithms.batch.TimeEncoding;
import dev.varve.state.internal.replay.NumberedGraph;
import java.io.Serializable;

/** A column of an algorithm's results. */
public record ResultColumn(String name, Type type) implements Serializable {
    /** What a column's values mean. */
    public enum Type {
        /** Numbers of which the highest is the best. */
        SCORE,
        /** Whole numbers of which the highest is the best. */
        COUNT,
        /** Numbers of which the lowest is the best. */
        DISTANCE,
        /** Vertex numbers. */
        VERTEX,
        /** The number of the second vertex, in results about pairs. */
        PARTNER,
        /** Times in {@link TimeEncoding}. */
        TIME
    }

    public static ResultColumn score(String name) {
        return new ResultColumn(name, Type.SCORE);
    }

    public static ResultColumn count(String name) {
        return new ResultColumn(name, Type.COUNT);
    }

    public static ResultColumn distance(String name) {
        return new ResultColumn(name, Type.DISTANCE);
    }

    /** A value as users see it: an id, a double, or a long for a count or a time. */
    public Object cell(double value, NumberedGraph graph) {
        return switch (type) {
            case SCORE, DISTANCE -> value;
            case COUNT -> (long) value;
            case VERTEX, PARTNER -> graph.id((int) value);
            case TIME -> TimeEncoding.decode(value);
        };
    }
}
