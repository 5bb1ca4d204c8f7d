package dev.varve.algorithms.library.paths;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.WorkerPool;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Visits rows in parallel, and gathers the rows that the visits reach. */
final class Frontier {
    /** Less work than this is finished before another thread could wake up. */
    private static final int ARCS_PER_TASK = 1 << 13;
    /** The cost of visiting a row, measured in arcs. */
    private static final int ROW_COST = 8;

    /** Work on the rows at {@code [from, to)}. */
    interface Visit {
        void visit(int[] rows, int from, int to, IntArrayList reached);
    }

    private Frontier() {}

    /** Threads get equal numbers of arcs, since a few rows may have most of them. */
    static IntArrayList expand(IntArrayList rows, Arcs arcs, WorkerPool workers, Visit visit) {
        IntArrayList bounds = IntArrayList.of(0);
        for (int i = 0, work = 0; i < rows.size(); i++) {
            work += Math.min(ARCS_PER_TASK, arcs.count(rows.getInt(i))) + ROW_COST;
            if (work >= ARCS_PER_TASK || i + 1 == rows.size()) {
                bounds.add(i + 1);
                work = 0;
            }
        }
        IntArrayList all = new IntArrayList();
        workers.forEach(bounds.size() - 1, task -> {
            IntArrayList reached = new IntArrayList();
            visit.visit(rows.elements(), bounds.getInt(task), bounds.getInt(task + 1), reached);
            synchronized (all) {
                all.addElements(all.size(), reached.elements(), 0, reached.size());
            }
        });
        return all;
    }
}
