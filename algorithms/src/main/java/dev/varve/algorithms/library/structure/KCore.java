package dev.varve.algorithms.library.structure;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Neighbors;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.definition.AlgorithmDefinition;
import dev.varve.algorithms.definition.ResultColumn;
import dev.varve.algorithms.kernel.LaneInts;
import dev.varve.algorithms.step.Costs;
import dev.varve.algorithms.step.Inbox;
import dev.varve.algorithms.step.Mirrors;
import dev.varve.algorithms.step.Outbox;
import dev.varve.algorithms.step.PartitionStep;
import dev.varve.algorithms.step.SimpleProgram;
import dev.varve.state.internal.replay.Lanes;
import dev.varve.state.internal.segment.RowSorter;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.List;
import java.util.function.IntToLongFunction;

/**
 * Core numbers by peeling: level k removes vertices with at most k remaining neighbours until there are none. A thread
 * peels a group of lanes at once, and a vertex that is removed in several of them visits its neighbours once.
 *
 * <p>A ghost is removed at the level that its owner last found for it, initially its degree. A partition's numbers are
 * thus upper bounds that fall until they are exact (Montresor, De Pellegrini and Miorandi 2013).
 */
public final class KCore extends PartitionStep {
    public static final AlgorithmDefinition ALGORITHM = new AlgorithmDefinition(
            "kcore",
            "Find each vertex's core number, whatever its edges' directions.",
            List.of(ResultColumn.count("core")),
            List.of(),
            "every=1mo distribution",
            context -> new SimpleProgram(
                    3 * Integer.BYTES,
                    Neighbors.BYTES_PER_EDGE,
                    Costs.USUAL,
                    (batch, kernel, workers) -> new KCore(batch, workers)));

    /** A row's degrees in this many lanes share a cache line. */
    private static final int LANES_IN_GROUP = 16;

    private final Mirrors mirrors = new Mirrors(batch);
    private final Arcs ownArcs = Neighbors.of(batch, workers).arcs();
    private final Arcs ghostArcs = ownArcs.reversedWhere(end -> !batch.isOwn(end));
    private final LaneInts cores = new LaneInts(0, batch.rows(), batch.lanes());
    private long stale = batch.allLanes();
    private boolean started;

    private KCore(Batch batch, WorkerPool workers) {
        super(batch, workers);
        workers.forOwnRows(batch, row -> cores.count(ownArcs, row, 0));
    }

    @Override
    public long advance(Inbox inbox, Outbox outbox) {
        if (!started) {
            started = true;
            mirrors.send(outbox, row -> batch.presence()[row], Integer.BYTES, cores::write);
            return stale;
        }
        mirrors.receive(inbox, (row, lanes, in) -> {
            cores.read(row, lanes, in);
            stale |= lanes;
        });
        int size = Math.min(LANES_IN_GROUP, (batch.lanes() + workers.threads() - 1) / workers.threads());
        List<long[]> lowered =
                workers.mapRanges(0, batch.lanes(), size, (from, to) -> new Peeling(from, to - from).run());
        stale = 0;
        IntToLongFunction changed =
                row -> lowered.stream().mapToLong(group -> group[row]).sum();
        mirrors.send(outbox, changed, Integer.BYTES, cores::write);
        return 0;
    }

    @Override
    public double value(int row, int lane) {
        return cores.get(row, lane);
    }

    /** Peels the stale lanes of one group. */
    private final class Peeling {
        private final int firstLane;
        private final long lanes;
        /** The remaining degree of an own row, or the bound of a ghost. */
        private final LaneInts degrees;

        private final long[] left = new long[batch.rows()];
        private final long[] removing = new long[batch.rows()];
        private final long[] lowered = new long[batch.rows()];
        private final IntArrayFIFOQueue queue = new IntArrayFIFOQueue();

        Peeling(int firstLane, int count) {
            this.firstLane = firstLane;
            lanes = stale & (Lanes.all(count) << firstLane);
            degrees = new LaneInts(0, lanes == 0 ? 0 : batch.rows(), count);
            for (int row = 0; row < batch.rows() && lanes != 0; row++) {
                left[row] = batch.presence()[row] & lanes;
                if (batch.isOwn(row)) {
                    degrees.count(ownArcs, row, firstLane);
                } else {
                    System.arraycopy(cores.values, cores.at(row) + firstLane, degrees.values, degrees.at(row), count);
                }
            }
        }

        /** Returns, for each row, the lanes in which its bound has fallen. */
        long[] run() {
            int[] remaining = RowSorter.identity(batch.rows());
            int count = remaining.length;
            boolean anyOwn = true;
            for (int level = 0; anyOwn; level++) {
                anyOwn = false;
                int kept = 0;
                for (int i = 0; i < count; i++) {
                    int row = remaining[i];
                    lower(row, left[row], 0, level);
                    if (left[row] != 0) {
                        remaining[kept++] = row;
                        anyOwn |= batch.isOwn(row);
                    }
                }
                count = kept;
                while (!queue.isEmpty()) {
                    remove(queue.dequeueInt(), level);
                }
            }
            return lowered;
        }

        /** Lowers a row's degrees in some lanes, and queues it for removal where they reach the level. */
        private void lower(int row, long where, int amount, int level) {
            long due = 0;
            int at = degrees.at(row) - firstLane;
            for (long rest = where; rest != 0; rest &= rest - 1) {
                int lane = Long.numberOfTrailingZeros(rest);
                degrees.values[at + lane] -= amount;
                due |= degrees.values[at + lane] <= level ? 1L << lane : 0;
            }
            if (due != 0) {
                if (removing[row] == 0) {
                    queue.enqueue(row);
                }
                removing[row] |= due;
                left[row] &= ~due;
            }
        }

        private void remove(int row, int level) {
            long gone = removing[row];
            removing[row] = 0;
            boolean own = batch.isOwn(row);
            for (long rest = own ? gone : 0; rest != 0; rest &= rest - 1) {
                lowered[row] |= level < cores.get(row, Long.numberOfTrailingZeros(rest)) ? Long.lowestOneBit(rest) : 0;
            }
            cores.fill(row, own ? gone : 0, level);
            Arcs arcs = own ? ownArcs : ghostArcs;
            for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
                int end = arcs.ends()[arc];
                long hit = gone & arcs.lanes()[arc] & left[end];
                if (hit != 0 && batch.isOwn(end)) {
                    lower(end, hit, 1, level);
                }
            }
        }
    }
}
