package dev.varve.algorithms.kernel;

import dev.varve.algorithms.batch.Arcs;
import dev.varve.algorithms.batch.Batch;
import dev.varve.algorithms.batch.WorkerPool;
import dev.varve.state.internal.replay.LaneCounts;
import java.nio.ByteBuffer;

/** An int for each lane of some rows, side by side as in {@link LaneValues}. */
public final class LaneInts {
    public final int[] values;

    private final int firstRow;
    private final int lanes;

    /** Allocates zeros for rows {@code [from, to)}. */
    public LaneInts(int from, int to, int lanes) {
        values = new int[LaneValues.arrayLength((long) (to - from) * lanes)];
        firstRow = from;
        this.lanes = lanes;
    }

    /** Counts the distinct neighbours of each own row in each lane. Arcs to the same end must be adjacent. */
    public static LaneInts degrees(Batch batch, Arcs arcs, WorkerPool workers) {
        LaneInts degrees = new LaneInts(batch.ownFrom(), batch.ownTo(), batch.lanes());
        workers.forOwnRows(batch, row -> degrees.count(arcs, row, 0));
        return degrees;
    }

    /** Writes a row's degrees in the lanes from {@code firstLane} on. The row must hold zeros. */
    public void count(Arcs arcs, int row, int firstLane) {
        int at = at(row);
        long held = 0;
        for (int arc = arcs.starts()[row], stop = arcs.starts()[row + 1]; arc < stop; arc++) {
            held |= arcs.lanes()[arc] >>> firstLane;
            if (arc + 1 == stop || arcs.ends()[arc + 1] != arcs.ends()[arc]) {
                LaneCounts.add(values, at, lanes, held);
                held = 0;
            }
        }
        for (int lane = 1; lane < lanes; lane++) {
            values[at + lane] += values[at + lane - 1];
        }
    }

    /** The index of a row's first lane. */
    public int at(int row) {
        return (row - firstRow) * lanes;
    }

    public int get(int row, int lane) {
        return values[at(row) + lane];
    }

    public void fill(int row, long where, int value) {
        for (long left = where; left != 0; left &= left - 1) {
            values[at(row) + Long.numberOfTrailingZeros(left)] = value;
        }
    }

    public void increment(int row, long where) {
        for (long left = where; left != 0; left &= left - 1) {
            values[at(row) + Long.numberOfTrailingZeros(left)]++;
        }
    }

    public void write(int row, long where, ByteBuffer out) {
        for (long left = where; left != 0; left &= left - 1) {
            out.putInt(get(row, Long.numberOfTrailingZeros(left)));
        }
    }

    public void read(int row, long where, ByteBuffer in) {
        for (long left = where; left != 0; left &= left - 1) {
            values[at(row) + Long.numberOfTrailingZeros(left)] = in.getInt();
        }
    }
}
