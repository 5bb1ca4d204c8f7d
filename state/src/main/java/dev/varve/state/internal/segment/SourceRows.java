package dev.varve.state.internal.segment;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import java.util.Arrays;

/**
 * One stripe's edge activities, regrouped so that one source's can be read alone. A segment keeps these for queries about
 * single vertices, and so they outlive the commit. There are no properties.
 *
 * @param starts where each source's rows begin, from the stripe's first source on, and then their end
 */
record SourceRows(int firstSrc, int[] starts, byte[] bytes) {
    private static final int OP_BITS = 7;
    private static final int HAS_WEIGHT = 8;
    private static final int HAS_ORDER = 16;
    private static final int HAS_LABEL = 32;

    /** @param reader at the start of just this stripe, with the segment's own numbers */
    static SourceRows of(VersionIndex.Stripe stripe, StripeReader reader) {
        int[] starts = new int[stripe.lastSrc() - stripe.firstSrc() + 2];
        ByteSink out = new ByteSink();
        ActivityColumns rows = reader.rows;
        int src = stripe.firstSrc() - 1;
        for (int dst = 0; reader.next(); dst = rows.dst[reader.row]) {
            for (; src < rows.src[reader.row]; dst = 0) {
                starts[++src - stripe.firstSrc()] = out.size();
            }
            write(rows, reader.row, dst, out);
        }
        reader.release();
        Arrays.fill(starts, src + 1 - stripe.firstSrc(), starts.length, out.size());
        return new SourceRows(stripe.firstSrc(), starts, out.toArray());
    }

    /** Fills {@code rows} with a source's activities, in order. */
    void read(int src, ActivityColumns rows) {
        ByteSource in = new ByteSource(Arrays.copyOfRange(bytes, starts[src - firstSrc], starts[src - firstSrc + 1]));
        rows.size = 0;
        for (int dst = 0, length = starts[src - firstSrc + 1] - starts[src - firstSrc]; in.position() < length; ) {
            rows.reserve(1);
            int row = rows.size++;
            int flags = in.getByte();
            dst += in.getCount();
            rows.src[row] = src;
            rows.dst[row] = dst;
            rows.op[row] = (byte) (flags & OP_BITS);
            rows.time[row] = in.getSigned();
            rows.label[row] = (flags & HAS_LABEL) == 0 ? 0 : in.getCount();
            rows.weight[row] = (flags & HAS_WEIGHT) == 0 ? Double.NaN : in.getDouble();
            rows.seq[row] = (flags & HAS_ORDER) == 0 ? 0 : in.getSigned();
            rows.source[row] = (flags & HAS_ORDER) == 0 ? 0 : in.getUnsigned();
            rows.position[row] = (flags & HAS_ORDER) == 0 ? 0 : in.getUnsigned();
        }
    }

    private static void write(ActivityColumns rows, int row, int previousDst, ByteSink out) {
        boolean weighted = !Double.isNaN(rows.weight[row]);
        boolean ordered = (rows.seq[row] | rows.source[row] | rows.position[row]) != 0;
        out.putByte(rows.op[row]
                | (weighted ? HAS_WEIGHT : 0)
                | (ordered ? HAS_ORDER : 0)
                | (rows.label[row] == 0 ? 0 : HAS_LABEL));
        out.putUnsigned(rows.dst[row] - previousDst);
        out.putSigned(rows.time[row]);
        if (rows.label[row] != 0) {
            out.putUnsigned(rows.label[row]);
        }
        if (weighted) {
            out.putDouble(rows.weight[row]);
        }
        if (ordered) {
            out.putSigned(rows.seq[row]);
            out.putUnsigned(rows.source[row]);
            out.putUnsigned(rows.position[row]);
        }
    }
}
