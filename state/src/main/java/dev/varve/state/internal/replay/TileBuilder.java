package dev.varve.state.internal.replay;

import dev.varve.state.internal.segment.RowSorter;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Collects intervals into one {@link AdjacencyTile} after another. */
final class TileBuilder implements ChunkListener {
    private int[] near = {};
    private int[] starts = {0};
    private int[] far = {};
    private int[] labels = {};
    private long[] from = {};
    private long[] until = {};
    private long[] addedAt = {};
    private double[] weights = {};
    private int size;
    private boolean bySource;
    private boolean withWeights;

    // Not 0 if any interval has a label, a weight other than 1, or a start other than its latest addition.
    private int anyLabel;
    private long anyWeight;
    private long anyUpdate;

    /** Clears the builder for a new tile. */
    TileBuilder start(boolean ofOutEdges, boolean weighted) {
        bySource = ofOutEdges;
        withWeights = weighted;
        size = 0;
        anyLabel = 0;
        anyWeight = 0;
        anyUpdate = 0;
        return this;
    }

    @Override
    public void edges(IntervalChunk in, boolean impliesEnds) {
        reserve(size + in.size + 1);
        append(in, bySource ? in.src : in.dst, bySource ? in.dst : in.src);
    }

    AdjacencyTile build(IntFunction<TileSpace.Room> allocator) {
        TileSpace.Room room = allocator.apply(size);
        TileSpace space = room.space();
        int[] order = bySource ? null : RowSorter.sort(RowSorter.identity(size), near);
        int distinct = distinct(order == null ? near : pick(near, order, new int[size], 0), room.start());
        starts[distinct] = room.start() + size;
        long[] since = pick(from, order, space.from, room.start());
        return new AdjacencyTile(
                Arrays.copyOf(near, distinct),
                Arrays.copyOf(starts, distinct + 1),
                pick(far, order, space.others, room.start()),
                since,
                pick(until, order, space.until, room.start()),
                anyUpdate == 0 ? since : pick(addedAt, order, space.addedAt(), room.start()),
                anyLabel == 0 ? null : pick(labels, order, space.labels(), room.start()),
                anyWeight == 0 ? null : pick(weights, order, space.weights(), room.start()));
    }

    /** Leaves out the empty intervals. */
    private void append(IntervalChunk in, int[] nearEnds, int[] farEnds) {
        int at = size;
        for (int i = 0; i < in.size; i++) {
            // Replaces OPEN by FAR without a branch.
            long end = in.until[i]
                    ^ ((EdgeInterval.OPEN ^ AdjacencyTile.FAR) & ((~in.until[i] & (in.until[i] + 1)) >> 63));
            near[at] = nearEnds[i];
            far[at] = farEnds[i];
            labels[at] = in.label[i];
            from[at] = in.from[i];
            until[at] = end;
            addedAt[at] = in.addedAt[i];
            anyLabel |= in.label[i];
            anyUpdate |= in.addedAt[i] ^ in.from[i];
            if (withWeights) {
                weights[at] = in.weight[i];
                anyWeight |= Double.doubleToRawLongBits(in.weight[i]) ^ Double.doubleToRawLongBits(1);
            }
            at += (int) ((in.from[i] - end) >>> 63);
        }
        size = at;
    }

    /** Lists the distinct vertices in {@link #near}, notes where each starts, and returns their number. */
    private int distinct(int[] sorted, int offset) {
        int count = 0;
        for (int i = 0, last = -1; i < size; i++) {
            if (sorted[i] != last) {
                last = sorted[i];
                near[count] = last;
                starts[count++] = offset + i;
            }
        }
        return count;
    }

    private int[] pick(int[] values, int @Nullable [] order, int[] into, int at) {
        System.arraycopy(values, 0, into, at, size);
        for (int i = 0; order != null && i < size; i++) {
            into[at + i] = values[order[i]];
        }
        return into;
    }

    private long[] pick(long[] values, int @Nullable [] order, long[] into, int at) {
        System.arraycopy(values, 0, into, at, size);
        for (int i = 0; order != null && i < size; i++) {
            into[at + i] = values[order[i]];
        }
        return into;
    }

    private double[] pick(double[] values, int @Nullable [] order, double[] into, int at) {
        System.arraycopy(values, 0, into, at, size);
        for (int i = 0; order != null && i < size; i++) {
            into[at + i] = values[order[i]];
        }
        return into;
    }

    private void reserve(int needed) {
        if (near.length < needed) {
            int capacity = Math.max(needed, 2 * near.length);
            near = Arrays.copyOf(near, capacity);
            starts = new int[capacity];
            far = Arrays.copyOf(far, capacity);
            labels = Arrays.copyOf(labels, capacity);
            from = Arrays.copyOf(from, capacity);
            until = Arrays.copyOf(until, capacity);
            addedAt = Arrays.copyOf(addedAt, capacity);
            weights = Arrays.copyOf(weights, capacity);
        }
    }
}
