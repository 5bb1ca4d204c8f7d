package dev.varve.algorithms.library.structure;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.Neighbors;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.algorithms.kernel.LaneValues;
import dev.varve.algorithms.step.Outbox;
import dev.varve.state.internal.replay.LaneCounts;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;

/** Finds the triangles whose first vertex is an own row, and counts them for all three of their rows in every lane. */
final class TriangleCounter {
    private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);
    static final int BYTES_PER_SIDE = Integer.BYTES + 2 * Long.BYTES;

    private static final int ROWS_PER_TASK = 64;
    /** Each thread keeps private counts for this many of the busiest rows, to avoid contention. */
    private static final int BUSY_ROWS = 1 << 14;

    private static final Sides NONE = new Sides(new int[0], new long[0], new long[0]);

    private final Batch batch;
    private final boolean byArcs;
    private final int lanes;
    private final Sides[] sides;
    private final long[] counts;

    /** The edges that are oriented away from a row; see {@link Neighbors}. */
    private record Sides(int[] ends, long[] lanes, long[] mutual) {}

    /** @param byArcs whether a triangle counts twice for a row where the opposite side has both directions */
    TriangleCounter(Batch batch, boolean byArcs) {
        this.batch = batch;
        this.byArcs = byArcs;
        lanes = batch.lanes();
        sides = new Sides[batch.rows()];
        Arrays.fill(sides, NONE);
        counts = new long[LaneValues.arrayLength((long) batch.rows() * lanes)];
    }

    void keepSides(int row, Neighbors neighbors, IntPredicate follows) {
        Arcs arcs = neighbors.arcs();
        IntArrayList kept = new IntArrayList();
        for (int arc = arcs.starts()[row]; arc < arcs.starts()[row + 1]; arc++) {
            if (follows.test(arcs.ends()[arc])) {
                kept.add(arc);
            }
        }
        Sides own = new Sides(new int[kept.size()], new long[kept.size()], new long[byArcs ? kept.size() : 0]);
        Arrays.setAll(own.ends, i -> arcs.ends()[kept.getInt(i)]);
        Arrays.setAll(own.lanes, i -> arcs.lanes()[kept.getInt(i)]);
        Arrays.setAll(own.mutual, i -> neighbors.mutual()[kept.getInt(i)]);
        sides[row] = own;
    }

    void sendSides(int row, int partition, Outbox outbox) {
        Sides own = sides[row];
        int bytes = Integer.BYTES + own.ends.length * (Integer.BYTES + 2 * Long.BYTES);
        ByteBuffer out = outbox.entry(partition, batch.vertices()[row], batch.allLanes(), bytes)
                .putInt(own.ends.length);
        Arrays.stream(own.ends).forEach(end -> out.putInt(batch.vertices()[end]));
        Arrays.stream(own.lanes).forEach(out::putLong);
        Arrays.stream(own.mutual).forEach(out::putLong);
    }

    /** An end without a row here is no neighbour of an own row, so it is replaced by a side that is in no lane. */
    void readSides(int ghost, ByteBuffer in) {
        int size = in.getInt();
        Sides theirs = new Sides(new int[size], new long[size], new long[byArcs ? size : 0]);
        Arrays.setAll(theirs.ends, i -> batch.rowOf()[in.getInt()]);
        Arrays.setAll(theirs.lanes, i -> in.getLong());
        Arrays.setAll(theirs.mutual, i -> in.getLong());
        for (int i = 0; i < size; i++) {
            if (theirs.ends[i] < 0) {
                theirs.ends[i] = ghost;
                theirs.lanes[i] = 0;
            }
        }
        sides[ghost] = theirs;
    }

    void run(WorkerPool workers) {
        AtomicInteger next = new AtomicInteger();
        int own = batch.ownTo() - batch.ownFrom();
        workers.forEach(workers.threads(), thread -> {
            Search search = new Search();
            for (int from = next.getAndAdd(ROWS_PER_TASK); from < own; from = next.getAndAdd(ROWS_PER_TASK)) {
                for (int i = from; i < Math.min(own, from + ROWS_PER_TASK); i++) {
                    search.from(batch.ownFrom() + i);
                }
            }
            search.finish();
        });
    }

    void sendCounts(int ghost, int owner, Outbox outbox) {
        double[] found = new double[lanes];
        long where = 0;
        for (int lane = 0; lane < lanes; lane++) {
            found[lane] = (double) of(ghost, lane);
            where |= found[lane] == 0 ? 0 : 1L << lane;
        }
        outbox.send(owner, batch.vertices()[ghost], where, found, 0);
    }

    void add(int row, int lane, long triangles) {
        LONGS.getAndAdd(counts, row * lanes + lane, triangles);
    }

    long of(int row, int lane) {
        return counts[row * lanes + lane];
    }

    /** One thread's work. It counts a row's triangles as differences between lanes; see {@link LaneCounts}. */
    private final class Search {
        /** For each row, its index among the current row's sides plus 1, or 0. */
        private final int[] places = new int[batch.rows()];

        private final long[] busy = new long[Math.min(BUSY_ROWS, batch.rows()) * lanes];
        /** The differences for the current row, followed by those for the end of each of its sides. */
        private int[] differences = {};

        private final BitSet credited = new BitSet();

        void from(int row) {
            Sides own = sides[row];
            if (differences.length < (own.ends.length + 1) * lanes) {
                differences = new int[2 * (own.ends.length + 1) * lanes];
            }
            for (int i = 0; i < own.ends.length; i++) {
                places[own.ends[i]] = i + 1;
            }
            for (int i = 0; i < own.ends.length; i++) {
                close(own, i);
            }
            for (int end : own.ends) {
                places[end] = 0;
            }
            for (int place = credited.nextSetBit(0); place >= 0; place = credited.nextSetBit(place + 1)) {
                flush(place, place == 0 ? row : own.ends[place - 1]);
            }
            credited.clear();
        }

        private void close(Sides own, int first) {
            Sides theirs = sides[own.ends[first]];
            for (int i = 0; i < theirs.ends.length; i++) {
                int second = places[theirs.ends[i]] - 1;
                long held = second < 0 ? 0 : own.lanes[first] & own.lanes[second] & theirs.lanes[i];
                if (held != 0) {
                    credit(0, held);
                    credit(first + 1, held);
                    credit(second + 1, held);
                    credited.set(0);
                    credited.set(first + 1);
                    credited.set(second + 1);
                    if (byArcs) {
                        credit(0, held & theirs.mutual[i]);
                        credit(first + 1, held & own.mutual[second]);
                        credit(second + 1, held & own.mutual[first]);
                    }
                }
            }
        }

        private void credit(int place, long held) {
            LaneCounts.add(differences, place * lanes, lanes, held);
        }

        private void flush(int place, int row) {
            long triangles = 0;
            for (int lane = 0; lane < lanes; lane++) {
                triangles += differences[place * lanes + lane];
                differences[place * lanes + lane] = 0;
                if (row < BUSY_ROWS) {
                    busy[row * lanes + lane] += triangles;
                } else if (triangles != 0) {
                    add(row, lane, triangles);
                }
            }
        }

        void finish() {
            for (int i = 0; i < busy.length; i++) {
                add(i / lanes, i % lanes, busy[i]);
            }
        }
    }
}
