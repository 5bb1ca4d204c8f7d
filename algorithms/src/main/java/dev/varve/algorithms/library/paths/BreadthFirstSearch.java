package dev.varve.algorithms.library.paths;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.step.PartitionStep;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * Hops from a source in a whole graph. All lanes advance one level at a time as bit masks, like the sources in the
 * multi-source search of Then et al. (2014). In an undirected graph, a large level is pulled by the rows that still
 * lack lanes instead of being pushed, as in Beamer, Asanović and Patterson (2012).
 */
final class BreadthFirstSearch extends PartitionStep {
    private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);
    private static final int ARCS_PER_TASK = 1 << 15;
    /** A level with over one in this many rows is sorted by row, so that its arcs are read sequentially. */
    private static final int LARGE_LEVEL = 64;
    /** A level with over one in this many arcs is pulled. */
    private static final int PULLED_LEVEL = 8;

    private final Arcs arcs = batch.arcs();
    /** The lanes in which a row has been reached, up to the current level. */
    private final long[] seen = new long[batch.rows()];
    /** The lanes in which a row is in the current level. */
    private final long[] current = new long[batch.rows()];
    /** Like {@link #seen}, but including the level that is being found. */
    private final long[] reached = new long[batch.rows()];
    /** Plane {@code i} holds, for each row, the lanes in which bit {@code i} of its distance is set. */
    private long[][] planes = {};

    /** @param source the source's row, or negative if it has none */
    BreadthFirstSearch(Batch batch, int source, WorkerPool workers) {
        super(batch, workers);
        if (source >= 0) {
            reached[source] = batch.presence()[source];
            IntArrayList level = IntArrayList.of(source);
            for (int depth = 0; !level.isEmpty(); depth++) {
                level = next(level, depth);
            }
        }
    }

    private IntArrayList next(IntArrayList found, int depth) {
        if (depth >> planes.length != 0) {
            planes = Arrays.copyOf(planes, planes.length + 1);
            planes[planes.length - 1] = new long[batch.rows()];
        }
        IntArrayList level = found.size() > batch.rows() / LARGE_LEVEL ? inOrder() : found;
        long work = 0;
        for (int i = 0; i < level.size(); i++) {
            work += enter(level.getInt(i), depth);
        }
        return batch.symmetric() && work > arcs.ends().length / PULLED_LEVEL
                ? pull()
                : Frontier.expand(level, arcs, workers, this::push);
    }

    private IntArrayList inOrder() {
        IntArrayList level = new IntArrayList();
        for (int row = 0; row < seen.length; row++) {
            if (reached[row] != seen[row]) {
                level.add(row);
            }
        }
        return level;
    }

    /** Records a row's depth in its newly reached lanes, and returns the number of its arcs. */
    private int enter(int row, int depth) {
        current[row] = reached[row] & ~seen[row];
        seen[row] = reached[row];
        for (int left = depth; left != 0; left &= left - 1) {
            planes[Integer.numberOfTrailingZeros(left)][row] |= current[row];
        }
        return arcs.count(row);
    }

    private void push(int[] rows, int from, int to, IntArrayList found) {
        for (int i = from; i < to; i++) {
            push(rows[i], found);
        }
    }

    private void push(int row, IntArrayList found) {
        int[] ends = arcs.ends();
        long[] held = arcs.lanes();
        long lanes = current[row];
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
            int target = ends[arc];
            long fresh = lanes & held[arc] & ~reached[target];
            if (fresh != 0 && (long) LONGS.getAndBitwiseOr(reached, target, fresh) == seen[target]) {
                found.add(target);
            }
        }
    }

    private IntArrayList pull() {
        int[] tasks = arcs.split(0, batch.rows(), ARCS_PER_TASK);
        workers.forEach(tasks.length - 1, task -> {
            for (int row = tasks[task]; row < tasks[task + 1]; row++) {
                pull(row);
            }
        });
        return inOrder();
    }

    /** Testing {@link #seen} is enough: a neighbour from an earlier level would have reached the row already. */
    private void pull(int row) {
        long lacking = batch.presence()[row] & ~seen[row];
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop && lacking != 0; arc++) {
            lacking &= ~(seen[arcs.ends()[arc]] & arcs.lanes()[arc]);
        }
        reached[row] = batch.presence()[row] & ~lacking;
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
