package dev.varve.state.internal.codec;

import java.util.Arrays;

/**
 * A column of integers in few bits. Values become {@code (value - min) / step}, with the largest step that divides
 * them all, and are then written in whichever is shorter: a fixed width, which suits times, or the exponential Golomb
 * code that fits their sizes, which suits gaps. A constant column takes no bits at all.
 *
 * <p>Layout: a code byte (0 to 64 a width, above that a Golomb order), the minimum, the step, the bits.
 */
public final class LongColumn {
    private static final int GOLOMB = 65;
    private static final int MAX_WIDTH = 56;

    private LongColumn() {}

    /** Writes the first {@code count} values, and overwrites them. The reader must know the count. */
    public static void write(long[] values, int count, ByteSink out) {
        if (count == 0) {
            return;
        }
        long min = values[0];
        for (int i = 1; i < count; i++) {
            min = Math.min(min, values[i]);
        }
        long all = 0;
        for (int i = 0; i < count; i++) {
            values[i] -= min;
            all |= values[i];
        }
        long step = all <= 0 ? 1 : divideByCommonFactor(values, count);
        int code = all == 0 ? 0 : shortestCode(values, count);
        out.putByte(code);
        out.putSigned(min);
        if (code != 0) {
            out.putUnsigned(step);
            writeBits(values, count, code, out);
        }
    }

    public static void read(ByteSource in, long[] into, int from, int count) {
        if (count == 0) {
            return;
        }
        int code = in.getByte();
        long min = in.getSigned();
        if (code == 0) {
            Arrays.fill(into, from, from + count, min);
            return;
        }
        long step = in.getUnsigned();
        int to = from + count;
        try {
            int order = code - GOLOMB;
            in.skipBits(order >= 0 ? readGolomb(in, order, into, from, to) : readFixed(in, code, into, from, to));
        } catch (IndexOutOfBoundsException e) {
            throw in.damaged("a column is cut short");
        }
        if (min != 0 || step != 1) {
            for (int i = from; i < to; i++) {
                into[i] = min + step * into[i];
            }
        }
    }

    /** Returns the number of bits read. */
    private static int readFixed(ByteSource in, int width, long[] into, int from, int to) {
        long mask = -1L >>> -width;
        for (int i = from; i < to; i++) {
            into[i] = in.peekBits((i - from) * width) & mask;
        }
        return (to - from) * width;
    }

    /** Each value's offset depends on the previous value, so two values are decoded from one read where both fit. */
    private static int readGolomb(ByteSource in, int order, long[] into, int from, int to) {
        int bit = 0;
        for (int i = from; i < to; ) {
            long bits = in.peekBits(bit);
            int zeros = Long.numberOfTrailingZeros(bits);
            int length = 2 * zeros + order + 1;
            into[i++] = golomb(length <= MAX_WIDTH ? bits >>> (zeros + 1) : in.peekBits(bit + zeros + 1), zeros, order);
            bit += length;
            bits >>>= length;
            zeros = Long.numberOfTrailingZeros(bits);
            int next = 2 * zeros + order + 1;
            if (length + next <= MAX_WIDTH && i < to) {
                into[i++] = golomb(bits >>> (zeros + 1), zeros, order);
                bit += next;
            }
        }
        return bit;
    }

    private static long golomb(long bits, int zeros, int order) {
        long top = 1L << (zeros + order);
        return (bits & (top - 1)) + top - (1L << order);
    }

    private static long divideByCommonFactor(long[] values, int count) {
        long step = 0;
        for (int i = 0; i < count && step != 1; i++) {
            for (long other = step == 0 ? values[i] : values[i] % step; other != 0; ) {
                long rest = step % other;
                step = other;
                other = rest;
            }
        }
        for (int i = 0; i < count && step > 1; i++) {
            values[i] /= step;
        }
        return step;
    }

    private static int shortestCode(long[] values, int count) {
        int[] ofWidth = new int[Long.SIZE + 1];
        int widest = 0;
        for (int i = 0; i < count; i++) {
            int width = Long.SIZE - Long.numberOfLeadingZeros(values[i]);
            ofWidth[width]++;
            widest = Math.max(widest, width);
        }
        if (widest >= MAX_WIDTH) {
            return Long.SIZE;
        }
        int best = widest;
        long fewest = (long) widest * count;
        for (int order = 0; order < widest; order++) {
            double bits = 0;
            for (int width = 0; width <= widest; width++) {
                // Adding 2^order carries a share of the wider values into the next width.
                int over = width - order;
                bits += ofWidth[width] * (order + 1 + (over <= 0 ? 0 : 2 * (over - 1) + 4.0 / (1L << over)));
            }
            if (bits < fewest) {
                fewest = (long) bits;
                best = GOLOMB + order;
            }
        }
        return best;
    }

    private static void writeBits(long[] values, int count, int code, ByteSink out) {
        for (int i = 0; i < count; i++) {
            if (code >= GOLOMB) {
                int order = code - GOLOMB;
                long shifted = values[i] + (1L << order);
                int width = Long.SIZE - 1 - Long.numberOfLeadingZeros(shifted);
                out.putBits(1L << (width - order), width - order + 1);
                out.putBits(shifted ^ (1L << width), width);
            } else if (code == Long.SIZE) {
                out.putBits(values[i] & 0xffffffffL, 32);
                out.putBits(values[i] >>> 32, 32);
            } else {
                out.putBits(values[i], code);
            }
        }
        out.endBits();
    }
}
