package dev.varve.algorithms.step;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;

/** Keeps the best of the rows that it is offered; ties go to the smallest id. */
final class TopRows implements RowSink {
    private static final Comparator<Row> BEST_FIRST = Comparator.comparingDouble(Row::cost)
            .thenComparingInt(Row::vertex)
            .thenComparing(Row::values, Arrays::compare);

    private final Selection selection;
    /** -1 if higher values are better, so that the best row has the lowest cost. */
    private final double sign;

    private final PriorityQueue<Row> worstFirst = new PriorityQueue<>(BEST_FIRST.reversed());
    private Row threshold = new Row(Integer.MAX_VALUE, Double.POSITIVE_INFINITY, new double[0]);

    private record Row(int vertex, double cost, double[] values) {}

    TopRows(Selection selection) {
        this.selection = selection;
        sign = selection.highestFirst() ? -1 : 1;
    }

    /** Whether a row with this value in the deciding column may be among the best. NaN never is. */
    boolean wants(int vertex, double value) {
        return sign * value < threshold.cost || (sign * value == threshold.cost && vertex <= threshold.vertex);
    }

    @Override
    public void accept(int vertex, double[] values) {
        if (wants(vertex, values[selection.column()])) {
            // Adding 0.0 turns -0.0 into 0.0.
            worstFirst.add(new Row(vertex, sign * values[selection.column()] + 0.0, values.clone()));
            if (worstFirst.size() > selection.top()) {
                worstFirst.remove();
                threshold = worstFirst.element();
            }
        }
    }

    /** Writes the rows, best first. */
    void writeTo(RowSink sink) {
        worstFirst.stream().sorted(BEST_FIRST).forEach(row -> sink.accept(row.vertex, row.values));
    }
}
