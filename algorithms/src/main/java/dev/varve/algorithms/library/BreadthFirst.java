package dev.varve.algorithms.library;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Layout;
import dev.varve.algorithms.batch.Workers;
import dev.varve.algorithms.kernel.Kernel;
import dev.varve.algorithms.step.Program;
import dev.varve.algorithms.step.Step;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;

/**
 * The fewest hops from a source. Within the source's partition all lanes advance a level at a time as bit masks, as the
 * sources do in the multi-source search of Then et al. (2014). Paths that cross partitions arrive at mixed levels, and
 * are left to {@link Distances}, so that a level does not cost a superstep.
 */
record BreadthFirst(int source) implements Program {
    static final Algorithm ALGORITHM = new Algorithm(
            "bfs",
            "Find the fewest hops from a source to each vertex.",
            "distance",
            Algorithm.Result.DISTANCE,
            List.of(ShortestPaths.SOURCE),
            "--source alice --at 2024-03-01",
            settings -> new BreadthFirst(settings.vertex(ShortestPaths.SOURCE)));

    private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);

    @Override
    public Layout layout() {
        return new Layout(Layout.Grouping.BY_SOURCE, false);
    }

    @Override
    public int bytesForEachValue() {
        return Double.BYTES;
    }

    @Override
    public Step start(Batch batch, Kernel kernel, Workers workers) {
        Distances distances = new Distances(batch, kernel, workers);
        int row = batch.ownRow(source);
        if (row >= 0) {
            search(batch, row, workers, distances);
        }
        return distances;
    }

    private static void search(Batch batch, int start, Workers workers, Distances distances) {
        Arcs arcs = batch.arcs();
        long[] seen = new long[batch.rows()];
        long[] current = new long[batch.rows()];
        long[] next = new long[batch.rows()];
        next[start] = batch.presence()[start];
        IntArrayList level = IntArrayList.of(start);
        for (int depth = 0; !level.isEmpty(); depth++) {
            int hops = depth;
            Frontier.expand(level, workers, (row, none) -> {
                current[row] = next[row];
                seen[row] |= next[row];
                next[row] = 0;
                distances.record(row, current[row], hops);
            });
            level = Frontier.expand(level, workers, (row, reached) -> {
                for (int arc = arcs.starts()[row]; arc < arcs.starts()[row + 1]; arc++) {
                    int target = arcs.ends()[arc];
                    long fresh = current[row] & arcs.lanes()[arc] & ~seen[target];
                    if (fresh != 0
                            && (fresh & ~next[target]) != 0
                            && (long) LONGS.getAndBitwiseOr(next, target, fresh) == 0) {
                        reached.add(target);
                    }
                }
            });
        }
    }
}
