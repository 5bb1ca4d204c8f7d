package dev.varve.state.internal.view;

import dev.varve.state.internal.codec.PropertyColumn;
import dev.varve.state.internal.segment.ActivityCursor;
import java.util.stream.Stream;

/** The state of one edge, with only the properties that a view names. It is reused for one edge after another. */
public final class EdgeRow {
    int src;
    int dst;
    int label;

    /** NaN if the edge does not exist. */
    public double weight;

    /** A column of one row for each of {@link EdgeRules#columns}. */
    final PropertyColumn[] properties;

    public EdgeRow(EdgeRules rules) {
        properties = Stream.generate(PropertyColumn::new)
                .limit(rules.columns().size())
                .toArray(PropertyColumn[]::new);
    }

    /** Makes this an edge with no weight and no properties. */
    public void reset(int source, int target, int edgeLabel) {
        src = source;
        dst = target;
        label = edgeLabel;
        weight = Double.NaN;
        for (PropertyColumn property : properties) {
            property.clear(1);
        }
    }

    public void merge(ActivityCursor activity) {
        for (int i = 0; i < properties.length; i++) {
            if (activity.column(i).isGiven(activity.row())) {
                properties[i].copyOf(activity.column(i), activity.row());
            }
        }
    }

    /** The property at an index of the columns, or NaN if it is not a number. */
    public double number(int index) {
        return properties[index].number(0);
    }
}
