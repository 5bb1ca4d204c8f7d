package dev.varve.algorithms.step;

import java.util.Arrays;
import java.util.Collections;
import java.util.PriorityQueue;

/** Keeps the best of the rows that it is offered; ties go to the smallest id. */
final class TopRows implements RowSink {
    private final Selection selection;

    /** -1 if higher values are better, so that the best row has the lowest cost. */
    private final double sign;

    private final PriorityQueue<Row> worstFirst = new PriorityQueue<>(Collections.reverseOrder());

    // The worst row that is kept, once there are enough.
    private double maxCost = Double.POSITIVE_INFINITY;
    private int maxVertex = Integer.MAX_VALUE;

    private record Row(int vertex, double cost, double[] values) implements Comparable<Row> {
        @Override
        public int compareTo(Row other) {
            if (cost != other.cost) {
                return cost < other.cost ? -1 : 1;
            }
            return vertex != other.vertex ? vertex - other.vertex : Arrays.compare(values, other.values);
        }
    }

    TopRows(Selection selection) {
        this.selection = selection;
        sign = selection.highestFirst() ? -1 : 1;
    }

    /** Whether a row with this value in the deciding column may be among the best. NaN never is. */
    boolean wants(int vertex, double value) {
        return sign * value <= maxCost && (sign * value < maxCost || vertex <= maxVertex);
    }

    @Override
    public void accept(int vertex, double[] values) {
        if (wants(vertex, values[selection.column()])) {
            worstFirst.add(new Row(vertex, sign * values[selection.column()], values.clone()));
            if (worstFirst.size() > selection.top()) {
                worstFirst.remove();
                maxCost = worstFirst.element().cost;
                maxVertex = worstFirst.element().vertex;
            }
        }
    }

    /** Writes the rows, best first. */
    void writeTo(RowSink sink) {
        Row[] rows = worstFirst.toArray(new Row[0]);
        Arrays.sort(rows);
        for (Row row : rows) {
            sink.accept(row.vertex, row.values);
        }
    }
}
