package dev.varve.algorithms.step;

import java.io.Serializable;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Which of a snapshot's results are wanted.
 *
 * @param vertices in rising order; none means all
 * @param top how many of the best; 0 means all
 * @param highestFirst whether a high value is the better; ties go to the smallest id
 */
public record Selection(int[] vertices, int top, boolean highestFirst) implements Serializable {
    public static final Selection ALL = new Selection(new int[0], 0, true);

    private record Row(int vertex, double value) {}

    /** Passes on the best of the rows that {@code source} gives, best first; without a top, all as they come. */
    public void keepTop(RowSink sink, Consumer<RowSink> source) {
        if (top == 0) {
            source.accept(sink);
            return;
        }
        Comparator<Row> bestFirst = Comparator.<Row>comparingDouble(row -> highestFirst ? -row.value() : row.value())
                .thenComparingInt(Row::vertex);
        PriorityQueue<Row> kept = new PriorityQueue<>(bestFirst.reversed());
        source.accept((vertex, value) -> {
            Row worst = kept.size() < top ? null : kept.peek();
            if (worst == null || (highestFirst ? value >= worst.value() : value <= worst.value())) {
                kept.add(new Row(vertex, value));
                if (kept.size() > top) {
                    kept.remove();
                }
            }
        });
        kept.stream().sorted(bestFirst).forEach(row -> sink.accept(row.vertex(), row.value()));
    }
}
