package dev.varve.state.internal.segment;

import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.DoubleColumn;
import dev.varve.state.internal.codec.LongColumn;
import dev.varve.state.internal.codec.PropertyBlock;
import java.util.Arrays;

/**
 * Decodes the blocks that {@link BlockEncoder} wrote, a column at a time. Each loop is a small method without
 * unpredictable branches, so that the JIT compiles it within the first moments of a command.
 */
final class BlockDecoder {
    private final SegmentScan scan;
    private long[] gaps = {};
    private long[] labels = {};
    private long[] repeats = {};
    private long[] firsts = {};
    private long[] others = {};

    /** For each edge, its source in the high half and its target in the low half. */
    private long[] pairs = {};

    /** 1 for each activity that is its edge's first. All are 0 between blocks. */
    private byte[] startsEdge = {};

    BlockDecoder(SegmentScan scan) {
        this.scan = scan;
    }

    /** Appends a block's activities to {@code rows}, which must have room. Columns that the scan does not need stay undefined. */
    void read(ByteSource in, int count, ActivityColumns rows) {
        reserve(count);
        int edges = in.getCount();
        int sources = in.getCount();
        int firstSrc = in.getCount();
        LongColumn.read(in, gaps, 0, edges);
        LongColumn.read(in, labels, 0, edges);
        LongColumn.read(in, repeats, 0, edges);
        LongColumn.read(in, firsts, 0, sources);
        LongColumn.read(in, others, 0, edges - sources);
        resolveEdges(edges, firstSrc);
        LongColumn.read(in, firsts, 0, edges);
        LongColumn.read(in, others, 1, count - edges);
        spreadEdges(count, rows);
        readDetails(in, count, rows);
        rows.size += count;
    }

    private void resolveEdges(int edges, int firstSrc) {
        int src = firstSrc;
        int dst = 0;
        for (int edge = 0, row = 0, source = 0; edge < edges; edge++) {
            int gap = (int) gaps[edge];
            // All ones if the edge starts a new source.
            int fresh = (-gap | (edge - 1)) >> 31;
            src += gap;
            dst = (fresh & (int) firsts[source]) | (~fresh & (dst + (int) others[edge - source]));
            source -= fresh;
            pairs[edge] = (long) src << Integer.SIZE | (dst & 0xffffffffL);
            startsEdge[row] = 1;
            row += (int) repeats[edge] + 1;
        }
    }

    private void spreadEdges(int count, ActivityColumns rows) {
        int base = rows.size;
        long time = 0;
        for (int i = 0, edge = -1; i < count; i++) {
            long first = startsEdge[i];
            startsEdge[i] = 0;
            edge += (int) first;
            time = (firsts[edge] & -first) | ((time + others[i - edge]) & (first - 1));
            rows.src[base + i] = (int) (pairs[edge] >> Integer.SIZE);
            rows.dst[base + i] = (int) pairs[edge];
            rows.label[base + i] = (int) labels[edge];
            rows.time[base + i] = time;
        }
    }

    private void readDetails(ByteSource in, int count, ActivityColumns rows) {
        LongColumn.read(in, firsts, 0, count);
        int weights = splitKinds(count, rows.op, rows.size);
        boolean properties = scan.region.withProperties() || !scan.keys.isEmpty();
        if (!scan.needs.orderKeys() && !scan.needs.weights() && !properties) {
            return;
        }
        readOrderKey(in, count, rows.seq, rows.size);
        readOrderKey(in, count, rows.source, rows.size);
        readOrderKey(in, count, rows.position, rows.size);
        DoubleColumn.read(in, others, weights);
        if (weights == 0) {
            Arrays.fill(rows.weight, rows.size, rows.size + count, Double.NaN);
        } else {
            spreadWeights(count, rows.weight, rows.size);
        }
        if (properties) {
            readProperties(in, count, rows);
        }
    }

    private void readOrderKey(ByteSource in, int count, long[] column, int base) {
        if (scan.needs.orderKeys()) {
            LongColumn.read(in, column, base, count);
        } else {
            LongColumn.skip(in, others, count);
        }
    }

    /** Leaves each activity's flags in {@link #firsts}, and returns how many have a weight. */
    private int splitKinds(int count, byte[] ops, int base) {
        int weights = 0;
        for (int i = 0; i < count; i++) {
            int kind = (int) firsts[i];
            int flags = kind / BlockEncoder.KINDS_OF_OP;
            ops[base + i] = (byte) (kind - flags * BlockEncoder.KINDS_OF_OP);
            firsts[i] = flags;
            weights += flags & BlockEncoder.HAS_WEIGHT;
        }
        return weights;
    }

    private void spreadWeights(int count, double[] weights, int base) {
        long none = Double.doubleToRawLongBits(Double.NaN);
        for (int i = 0, next = 0; i < count; i++) {
            long given = firsts[i] & BlockEncoder.HAS_WEIGHT;
            weights[base + i] = Double.longBitsToDouble((others[next] & -given) | (none & (given - 1)));
            next += (int) given;
        }
    }

    private void readProperties(ByteSource in, int count, ActivityColumns rows) {
        byte[][] whole = scan.region.withProperties() ? rows.properties : null;
        int[] places = new int[count];
        int holders = 0;
        for (int i = 0; i < count; i++) {
            places[holders] = rows.size + i;
            holders += (int) firsts[i] / BlockEncoder.HAS_PROPERTIES;
        }
        if (whole != null) {
            Arrays.fill(whole, rows.size, rows.size + count, null);
        }
        if (holders > 0) {
            PropertyBlock.read(
                    in, scan.segment.formatVersion, Arrays.copyOf(places, holders), whole, scan.keys, rows.named);
        }
    }

    /** The loops read one element past a column's values. */
    private void reserve(int count) {
        if (gaps.length <= count) {
            int capacity = Math.max(count + 1, 2 * gaps.length);
            gaps = new long[capacity];
            labels = new long[capacity];
            repeats = new long[capacity];
            firsts = new long[capacity];
            others = new long[capacity];
            pairs = new long[capacity];
            startsEdge = new byte[capacity];
        }
    }
}
