package dev.varve.algorithms.library.paths;

import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.step.PartitionStep;
import java.util.Arrays;

/**
 * Hops from a source in a whole graph. All lanes advance one level at a time as bit masks, like the sources in the
 * multi-source search of Then et al. (2014). In an undirected graph, a large level is pulled by the rows that still
 * lack lanes instead of being pushed, as in Beamer, Asanović and Patterson (2012).
 */
final class BreadthFirstSearch extends PartitionStep {
    private static final int ARCS_PER_TASK = 1 << 15;
    private static final int ROWS_AT_ONCE = 256;

    /** A level with over one arc for this many rows is pushed by all threads, and the next is found by a pass over the rows. */
    private static final int ROWS_PER_ARC = 4;

    /** A level with over one in this many arcs is pulled. */
    private static final int PULLED_LEVEL = 8;

    /** Each thread that pushes needs a word for every row. */
    private static final int MAX_PUSHING_THREADS = 4;

    private final int[] starts = batch.arcs().starts();
    private final int[] ends = batch.arcs().ends();
    private final long[] held = batch.arcs().lanes();

    /** The lanes in which a row has been reached, up to the current level. */
    private final long[] seen = new long[batch.rows()];

    /** For each thread, lanes in which it has reached a row. Those that are not yet seen make up the next level. */
    private final long[][] reached = new long[Math.min(MAX_PUSHING_THREADS, workers.threads())][];

    // The current level: its rows, and the lanes in which each is in it. The next level's rows are listed beside them.
    private int[] level = new int[batch.rows() + 1];
    private int[] next = new int[batch.rows() + 1];
    private final long[] levelLanes = new long[batch.rows()];
    private int size;

    /** Plane {@code i} holds, for each row, the lanes in which bit {@code i} of its distance is set. */
    private long[][] planes = {};

    /** @param source the source's row, or negative if it has none */
    BreadthFirstSearch(Batch batch, int source, WorkerPool workers) {
        super(batch, workers);
        reached[0] = new long[batch.rows()];
        if (source >= 0) {
            reached[0][source] = batch.presence()[source];
            level[size++] = source;
        }
        for (int depth = 0; size > 0; depth++) {
            long arcs = enter(depth);
            if (batch.symmetric() && arcs > ends.length / PULLED_LEVEL) {
                pull();
            } else if (arcs > batch.rows() / ROWS_PER_ARC) {
                pushLarge(arcs);
            } else {
                pushSmall();
            }
        }
    }

    /** Records the depth of the level's rows in their newly reached lanes, and returns the number of their arcs. */
    private long enter(int depth) {
        if (depth >> planes.length != 0) {
            planes = Arrays.copyOf(planes, planes.length + 1);
            planes[planes.length - 1] = new long[batch.rows()];
        }
        long arcs = 0;
        for (int from = 0; from < size; from += ROWS_AT_ONCE) {
            int to = Math.min(size, from + ROWS_AT_ONCE);
            arcs += see(from, to);
            for (int left = depth; left != 0; left &= left - 1) {
                note(from, to, planes[Integer.numberOfTrailingZeros(left)]);
            }
        }
        return arcs;
    }

    private long see(int from, int to) {
        long[] own = reached[0];
        long arcs = 0;
        for (int i = from; i < to; i++) {
            int row = level[i];
            levelLanes[i] = own[row] & ~seen[row];
            seen[row] = own[row];
            arcs += starts[row + 1] - starts[row];
        }
        return arcs;
    }

    private void note(int from, int to, long[] plane) {
        for (int i = from; i < to; i++) {
            plane[level[i]] |= levelLanes[i];
        }
    }

    private void pushSmall() {
        int count = 0;
        for (int i = 0; i < size; i++) {
            count = pushAndList(level[i], levelLanes[i], count);
        }
        int[] spare = level;
        level = next;
        next = spare;
        size = count;
    }

    private int pushAndList(int row, long lanes, int listed) {
        long[] own = reached[0];
        int count = listed;
        for (int arc = starts[row], stop = starts[row + 1]; arc < stop; arc++) {
            int target = ends[arc];
            long fresh = lanes & held[arc] & ~own[target];
            if (fresh != 0) {
                next[count] = target;
                count += own[target] == seen[target] ? 1 : 0;
                own[target] |= fresh;
            }
        }
        return count;
    }

    /** Each thread sets bits in an array of its own, without asking whether they are new. */
    private void pushLarge(long arcs) {
        int tasks = (int) Math.min(size, arcs / ARCS_PER_TASK + 1);
        workers.forEach(tasks, reached.length, (task, thread) -> {
            reached[thread] = reached[thread] == null ? new long[batch.rows()] : reached[thread];
            for (int i = (int) ((long) task * size / tasks); i < (task + 1L) * size / tasks; i++) {
                push(level[i], levelLanes[i], reached[thread]);
            }
        });
        for (int thread = 1; thread < reached.length; thread++) {
            for (int row = 0; reached[thread] != null && row < seen.length; row += ROWS_AT_ONCE) {
                merge(reached[thread], row, Math.min(seen.length, row + ROWS_AT_ONCE));
            }
        }
        listAll();
    }

    private void push(int row, long lanes, long[] into) {
        for (int arc = starts[row], stop = starts[row + 1]; arc < stop; arc++) {
            into[ends[arc]] |= lanes & held[arc];
        }
    }

    private void merge(long[] other, int from, int to) {
        long[] own = reached[0];
        for (int row = from; row < to; row++) {
            own[row] |= other[row];
        }
    }

    private void listAll() {
        size = 0;
        for (int row = 0; row < seen.length; row += ROWS_AT_ONCE) {
            size = list(row, Math.min(seen.length, row + ROWS_AT_ONCE));
        }
    }

    private int list(int from, int to) {
        long[] own = reached[0];
        int count = size;
        for (int row = from; row < to; row++) {
            long fresh = own[row] ^ seen[row];
            level[count] = row;
            count += (int) ((fresh | -fresh) >>> 63);
        }
        return count;
    }

    private void pull() {
        int[] tasks = batch.arcs().split(0, batch.rows(), ARCS_PER_TASK);
        workers.forEach(tasks.length - 1, task -> {
            for (int row = tasks[task]; row < tasks[task + 1]; row++) {
                pull(row);
            }
        });
        listAll();
    }

    /** Testing {@link #seen} is enough: a neighbour from an earlier level would have reached the row already. */
    private void pull(int row) {
        long lacking = batch.presence()[row] & ~seen[row];
        for (int arc = starts[row], stop = starts[row + 1]; arc < stop && lacking != 0; arc++) {
            lacking &= ~(seen[ends[arc]] & held[arc]);
        }
        reached[0][row] = batch.presence()[row] & ~lacking;
    }

    @Override
    public double value(int row, int lane) {
        int hops = 0;
        for (int bit = 0; bit < planes.length; bit++) {
            hops |= (int) (planes[bit][row] >>> lane & 1) << bit;
        }
        return (seen[row] >>> lane & 1) == 0 ? Double.NaN : hops;
    }
}
