package dev.varve.state.internal.segment;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.DoubleColumn;
import dev.varve.state.internal.codec.LongColumn;
import dev.varve.state.internal.codec.PropertyBlock;

/**
 * Encodes one block of the grid, for {@link BlockDecoder} to read. Its activities are sorted, so each edge is named once, by its gap from the edge
 * before, and each time by its gap from the edge's previous activity.
 *
 * <p>Layout: the numbers of edges and of sources; the first source; columns with a value for each edge (source gap,
 * label, activities less one); the first target of each source; the gaps to its other targets; the first time of each
 * edge; the gaps to its other times; columns with a value for each activity (kind, seq, source, position); the weights;
 * the {@link PropertyBlock properties}.
 */
final class BlockEncoder {
    static final int KINDS_OF_OP = 6;
    static final int HAS_WEIGHT = 1;
    static final int HAS_PROPERTIES = 2;

    private long[] gaps = {};
    private long[] labels = {};
    private long[] repeats = {};
    private long[] firstTargets = {};
    private long[] otherTargets = {};
    private long[] firstTimes = {};
    private long[] otherTimes = {};
    private int sources;

    /** Writes the rows that {@code order} lists in {@code [from, to)}, up to their properties. Returns their number of edges. */
    int write(ActivityColumns rows, int[] order, int from, int to, ByteSink out) {
        int count = to - from;
        reserve(count);
        int edges = splitEdges(rows, order, from, to);
        out.putUnsigned(edges);
        out.putUnsigned(sources);
        out.putUnsigned(rows.src[order[from]]);
        LongColumn.write(gaps, edges, out);
        LongColumn.write(labels, edges, out);
        LongColumn.write(repeats, edges, out);
        LongColumn.write(firstTargets, sources, out);
        LongColumn.write(otherTargets, edges - sources, out);
        LongColumn.write(firstTimes, edges, out);
        LongColumn.write(otherTimes, count - edges, out);
        long[] kinds = gaps;
        long[] weights = labels;
        int weighted = splitKinds(rows, order, from, to, kinds, weights);
        LongColumn.write(kinds, count, out);
        LongColumn.write(gather(rows.seq, order, from, to, kinds), count, out);
        LongColumn.write(gather(rows.source, order, from, to, kinds), count, out);
        LongColumn.write(gather(rows.position, order, from, to, kinds), count, out);
        DoubleColumn.write(weights, weighted, out);
        return edges;
    }

    /** Each row writes to the next slot of every column, and moves past it only if it belongs there. */
    private int splitEdges(ActivityColumns rows, int[] order, int from, int to) {
        int edges = 0;
        int started = 0;
        for (int i = from, before = order[from]; i < to; i++) {
            int row = order[i];
            int gap = rows.src[row] - rows.src[before];
            int step = rows.dst[row] - rows.dst[before];
            int newSource = (-gap | (i - from - 1)) >>> 31;
            int differs = step | (rows.label[row] ^ rows.label[before]);
            int newEdge = newSource | ((differs | -differs) >>> 31);
            gaps[edges] = gap;
            labels[edges] = rows.label[row];
            repeats[edges] = -1;
            firstTargets[started] = rows.dst[row];
            otherTargets[edges - started] = step;
            firstTimes[edges] = rows.time[row];
            otherTimes[i - from - edges] = rows.time[row] - rows.time[before];
            edges += newEdge;
            started += newSource;
            repeats[edges - 1]++;
            before = row;
        }
        sources = started;
        return edges;
    }

    private static int splitKinds(ActivityColumns rows, int[] order, int from, int to, long[] kinds, long[] weights) {
        int weighted = 0;
        for (int i = from; i < to; i++) {
            int row = order[i];
            int flags = Double.isNaN(rows.weight[row]) ? 0 : HAS_WEIGHT;
            weights[weighted] = Double.doubleToRawLongBits(rows.weight[row]);
            weighted += flags;
            flags |= rows.properties[row] == null ? 0 : HAS_PROPERTIES;
            kinds[i - from] = rows.op[row] + (long) KINDS_OF_OP * flags;
        }
        return weighted;
    }

    private static long[] gather(long[] column, int[] order, int from, int to, long[] into) {
        for (int i = from; i < to; i++) {
            into[i - from] = column[order[i]];
        }
        return into;
    }

    private void reserve(int count) {
        if (gaps.length < count) {
            int capacity = Math.max(count, 2 * gaps.length);
            gaps = new long[capacity];
            labels = new long[capacity];
            repeats = new long[capacity];
            firstTargets = new long[capacity];
            otherTargets = new long[capacity];
            firstTimes = new long[capacity];
            otherTimes = new long[capacity];
        }
    }
}
