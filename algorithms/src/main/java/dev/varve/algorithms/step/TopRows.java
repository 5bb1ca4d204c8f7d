package dev.varve.algorithms.step;

import java.util.Comparator;
import java.util.PriorityQueue;

/** Keeps the best of the rows that it is offered; ties go to the smallest id. */
public final class TopRows implements RowSink {
    private final int count;
    /** Makes the best value the least. */
    private final double sign;

    private final PriorityQueue<Row> worstFirst = new PriorityQueue<>(Comparator.reverseOrder());
    private Row bar = new Row(Integer.MAX_VALUE, Double.POSITIVE_INFINITY);

    private record Row(int vertex, double cost) implements Comparable<Row> {
        @Override
        public int compareTo(Row other) {
            return cost == other.cost ? Integer.compare(vertex, other.vertex) : Double.compare(cost, other.cost);
        }
    }

    public TopRows(Selection selection) {
        count = selection.top();
        sign = selection.highestFirst() ? -1 : 1;
    }

    @Override
    public void accept(int vertex, double value) {
        double cost = sign * value;
        if (cost < bar.cost || (cost == bar.cost && vertex < bar.vertex)) {
            keep(new Row(vertex, cost));
        }
    }

    /** Best first. */
    public void writeTo(RowSink sink) {
        worstFirst.stream().sorted().forEach(row -> sink.accept(row.vertex, sign * row.cost));
    }

    private void keep(Row row) {
        worstFirst.add(row);
        if (worstFirst.size() > count) {
            worstFirst.remove();
            bar = worstFirst.element();
        }
    }
}
