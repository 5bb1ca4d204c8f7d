package dev.varve.state.internal.segment;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.DoubleColumn;
import dev.varve.state.internal.codec.LongColumn;
import dev.varve.state.internal.codec.PropertyBlock;
import java.util.Arrays;
import java.util.List;

/**
 * One block of the grid as bytes. Its activities are sorted, so each edge is named once, by its gap from the edge
 * before, and each time by its gap from the edge's previous activity.
 *
 * <p>Layout: the numbers of edges and of sources; the first source; columns with a value for each edge (source gap,
 * label, activities less one); the first target of each source; the gaps to its other targets; the first time of each
 * edge; the gaps to its other times; columns with a value for each activity (kind, seq, source, position); the weights;
 * the {@link PropertyBlock properties}.
 */
final class BlockCodec {
    private static final int KINDS_OF_OP = 6;
    private static final int HAS_WEIGHT = 1;
    private static final int HAS_PROPERTIES = 2;

    private long[] gaps = {};
    private long[] labels = {};
    private long[] repeats = {};
    private long[] firsts = {};
    private long[] others = {};

    /** Writes the rows that {@code order} lists in {@code [from, to)}, up to their properties. */
    void write(ActivityColumns rows, int[] order, int from, int to, ByteSink out) {
        reserve(to - from);
        writeEdges(rows, order, from, to, out);
        int edges = 0;
        int later = 0;
        for (int i = from; i < to; i++) {
            if (i > from && rows.sameEdge(order[i], order[i - 1])) {
                others[later++] = rows.time[order[i]] - rows.time[order[i - 1]];
            } else {
                firsts[edges++] = rows.time[order[i]];
            }
        }
        LongColumn.write(firsts, edges, out);
        LongColumn.write(others, later, out);
        writeDetails(rows, order, from, to, out);
    }

    /** Appends a block's activities to {@code rows}, with the properties that the scan asks for. */
    void read(ByteSource in, int count, SegmentScan scan, ActivityColumns rows) {
        reserve(count);
        rows.reserve(count);
        int edges = readEdges(in, rows);
        LongColumn.read(in, firsts, 0, edges);
        LongColumn.read(in, others, 0, count - edges);
        long[] times = rows.time;
        for (int edge = 0, row = rows.size, later = 0; edge < edges; edge++) {
            times[row++] = firsts[edge];
            for (int left = (int) repeats[edge]; left > 0; left--, row++) {
                times[row] = times[row - 1] + others[later++];
            }
        }
        readDetails(in, count, rows);
        if (scan.region.withProperties() || !scan.keys.isEmpty()) {
            readProperties(in, count, scan, rows);
        }
        rows.size += count;
    }

    private void writeEdges(ActivityColumns rows, int[] order, int from, int to, ByteSink out) {
        int edges = 0;
        int sources = 0;
        for (int i = from; i < to; i++) {
            int row = order[i];
            int before = order[Math.max(from, i - 1)];
            if (i > from && rows.sameEdge(row, before)) {
                repeats[edges - 1]++;
                continue;
            }
            gaps[edges] = (long) rows.src[row] - rows.src[before];
            if (i == from || gaps[edges] > 0) {
                firsts[sources++] = rows.dst[row];
            } else {
                others[edges - sources] = (long) rows.dst[row] - rows.dst[before];
            }
            labels[edges] = rows.label[row];
            repeats[edges++] = 0;
        }
        out.putUnsigned(edges);
        out.putUnsigned(sources);
        out.putUnsigned(rows.src[order[from]]);
        LongColumn.write(gaps, edges, out);
        LongColumn.write(labels, edges, out);
        LongColumn.write(repeats, edges, out);
        LongColumn.write(firsts, sources, out);
        LongColumn.write(others, edges - sources, out);
    }

    private int readEdges(ByteSource in, ActivityColumns rows) {
        int edges = in.getCount();
        int sources = in.getCount();
        int src = in.getCount();
        LongColumn.read(in, gaps, 0, edges);
        LongColumn.read(in, labels, 0, edges);
        LongColumn.read(in, repeats, 0, edges);
        LongColumn.read(in, firsts, 0, sources);
        LongColumn.read(in, others, 0, edges - sources);
        spreadEdges(edges, src, rows);
        return edges;
    }

    /** Whether an edge starts a new source is unpredictable, so this uses masks instead of a branch. */
    private void spreadEdges(int edges, int firstSrc, ActivityColumns rows) {
        int src = firstSrc;
        int dst = 0;
        for (int edge = 0, row = rows.size, source = 0; edge < edges; edge++) {
            int gap = (int) gaps[edge];
            int fresh = (-gap | (edge - 1)) >> 31;
            src += gap;
            dst = (fresh & (int) firsts[source]) | (~fresh & (dst + (int) others[edge - source]));
            source -= fresh;
            int left = (int) repeats[edge];
            do {
                rows.src[row] = src;
                rows.dst[row] = dst;
                rows.label[row++] = (int) labels[edge];
            } while (left-- > 0);
        }
    }

    private void writeDetails(ActivityColumns rows, int[] order, int from, int to, ByteSink out) {

        int weights = 0;
        for (int i = from; i < to; i++) {
            int row = order[i];
            int extras = 0;
            if (!Double.isNaN(rows.weight[row])) {
                extras |= HAS_WEIGHT;
                others[weights++] = Double.doubleToRawLongBits(rows.weight[row]);
            }
            extras |= rows.properties[row] == null ? 0 : HAS_PROPERTIES;
            firsts[i - from] = rows.op[row] + (long) KINDS_OF_OP * extras;
        }
        LongColumn.write(firsts, to - from, out);
        for (long[] column : List.of(rows.seq, rows.source, rows.position)) {
            for (int i = from; i < to; i++) {
                firsts[i - from] = column[order[i]];
            }
            LongColumn.write(firsts, to - from, out);
        }
        DoubleColumn.write(others, weights, out);
    }

    /** Leaves each activity's flags in {@link #firsts}. */
    private void readDetails(ByteSource in, int count, ActivityColumns rows) {
        long[] kinds = firsts;
        int base = rows.size;
        LongColumn.read(in, kinds, 0, count);
        LongColumn.read(in, rows.seq, base, count);
        LongColumn.read(in, rows.source, base, count);
        LongColumn.read(in, rows.position, base, count);
        int weights = 0;
        for (int i = 0; i < count; i++) {
            int extras = (int) kinds[i] / KINDS_OF_OP;
            rows.op[base + i] = (byte) (kinds[i] - extras * (long) KINDS_OF_OP);
            kinds[i] = extras;
            weights += extras & HAS_WEIGHT;
        }
        DoubleColumn.read(in, others, weights);
        for (int i = 0, next = 0; i < count; i++) {
            rows.weight[base + i] = (kinds[i] & HAS_WEIGHT) == 0 ? Double.NaN : Double.longBitsToDouble(others[next++]);
        }
    }

    private void readProperties(ByteSource in, int count, SegmentScan scan, ActivityColumns rows) {
        byte[][] whole = scan.region.withProperties() ? rows.properties : null;
        int[] places = new int[count];
        int holders = 0;
        for (int i = 0; i < count; i++) {
            places[holders] = rows.size + i;
            holders += (int) firsts[i] / HAS_PROPERTIES;
        }
        if (whole != null) {
            Arrays.fill(whole, rows.size, rows.size + count, null);
        }
        if (holders > 0) {
            PropertyBlock.read(
                    in, scan.segment.formatVersion, Arrays.copyOf(places, holders), whole, scan.keys, rows.named);
        }
    }

    private void reserve(int count) {
        if (gaps.length < count) {
            int capacity = Math.max(count, 2 * gaps.length);
            gaps = new long[capacity];
            labels = new long[capacity];
            repeats = new long[capacity];
            firsts = new long[capacity];
            others = new long[capacity];
        }
    }
}
