package dev.varve.algorithms.step;

import java.io.Serializable;
import java.util.function.Consumer;

/**
 * Which of a snapshot's results are wanted.
 *
 * @param vertices in rising order; empty for all
 * @param top how many of the best rows to keep; 0 for all
 * @param column the index of the column to rank by
 * @param highestFirst whether higher values are better; ties go to the smallest id
 */
public record Selection(int[] vertices, int top, int column, boolean highestFirst) implements Serializable {
    private static final int FEW_ROWS = 128;

    public static final Selection ALL = new Selection(new int[0], 0, 0, true);

    /** Whether a snapshot has so few rows that those of all snapshots can be held. */
    public boolean isSmall() {
        return (top > 0 && top <= FEW_ROWS) || (vertices.length > 0 && vertices.length <= FEW_ROWS);
    }

    /** Passes the best rows of {@code source} to the sink, best first. Without a top, passes all rows in order. */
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
