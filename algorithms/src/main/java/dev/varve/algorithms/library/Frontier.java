package dev.varve.algorithms.library;

import dev.varve.algorithms.batch.Workers;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Visits rows in parallel, and gathers the rows that the visits reach. */
final class Frontier {
    private static final int ROWS_FOR_EACH_TASK = 128;

    /** Work on one row. */
    interface Visit {
        void visit(int row, IntArrayList reached);
    }

    private Frontier() {}

    static IntArrayList expand(IntArrayList rows, Workers workers, Visit visit) {
        IntArrayList all = new IntArrayList();
        workers.forRanges(0, rows.size(), ROWS_FOR_EACH_TASK, (from, to) -> {
            IntArrayList reached = new IntArrayList();
            for (int i = from; i < to; i++) {
                visit.visit(rows.getInt(i), reached);
            }
            synchronized (all) {
                all.addAll(reached);
            }
        });
        return all;
    }
}
