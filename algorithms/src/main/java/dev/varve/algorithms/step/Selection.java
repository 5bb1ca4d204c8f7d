package dev.varve.algorithms.step;

import java.io.Serializable;
import java.util.function.Consumer;

/**
 * Which of a snapshot's results are wanted.
 *
 * @param vertices in rising order; none means all
 * @param top how many of the best; 0 means all
 * @param column the one that decides which are the best
 * @param highestFirst whether a high value is the better; ties go to the smallest id
 */
public record Selection(int[] vertices, int top, int column, boolean highestFirst) implements Serializable {
    public static final Selection ALL = new Selection(new int[0], 0, 0, true);

    /** Passes on the best of the rows that {@code source} gives, best first; without a top, all as they come. */
    public void keepTop(RowSink sink, Consumer<RowSink> source) {
        if (top == 0) {
            source.accept(sink);
        } else {
            TopRows best = new TopRows(this);
            source.accept(best);
            best.writeTo(sink);
        }
    }
}
