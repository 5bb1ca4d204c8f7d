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
    private static final int MAX_RUN = 32;

    private LongColumn() {}

    /** Writes the first {@code count} values, and overwrites them. The reader must know the count. */
    public static void write(long[] values, int count, ByteSink out) {
        if (count == 0) {
            return;
        }
        long min = minimum(values, count);
        long all = subtract(values, count, min);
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
            in.skipBits(readBits(in, code, into, from, to));
        } catch (IndexOutOfBoundsException e) {
            throw in.damaged("a column is cut short");
        }
        if (min != 0 || step != 1) {
            rescale(into, from, to, min, step);
        }
    }

    /** Moves past a column. {@code scratch} has room for its values, since a Golomb code's length shows only by decoding. */
    public static void skip(ByteSource in, long[] scratch, int count) {
        int code = count == 0 ? 0 : in.peekByte();
        if (count == 0 || code >= GOLOMB) {
            read(in, scratch, 0, count);
            return;
        }
        in.getByte();
        in.getSigned();
        if (code != 0) {
            in.getUnsigned();
            in.skipBits(count * code);
        }
    }

    private static void rescale(long[] values, int from, int to, long min, long step) {
        for (int i = from; i < to; i++) {
            values[i] = min + step * values[i];
        }
    }

    /** Returns the number of bits read. */
    private static int readBits(ByteSource in, int code, long[] into, int from, int to) {
        if (code < GOLOMB) {
            return readFixed(in, code, into, from, to);
        }
        return code == GOLOMB ? readSparse(in, into, from, to) : readGolomb(in, code - GOLOMB, into, from, to);
    }

    /** The code of order 0 is chosen where most values are 0, which is one set bit. Each step skips a run of them. */
    private static int readSparse(ByteSource in, long[] into, int from, int to) {
        Arrays.fill(into, from, to, 0);
        int bit = 0;
        for (int i = from; ; i++) {
            long bits = in.peekBits(bit);
            int run = Long.numberOfTrailingZeros(~bits | 1L << MAX_RUN);
            if (i + run >= to) {
                return bit + to - i;
            }
            i += run;
            bit += run;
            bits >>>= run;
            int zeros = Long.numberOfTrailingZeros(bits);
            if (run + 2 * zeros < MAX_WIDTH) {
                into[i] = golomb(bits >>> (zeros + 1), zeros, 0);
            } else {
                zeros = Long.numberOfTrailingZeros(in.peekBits(bit));
                into[i] = golomb(in.peekBits(bit + zeros + 1), zeros, 0);
            }
            bit += 2 * zeros + 1;
        }
    }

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

    private static long minimum(long[] values, int count) {
        long min = values[0];
        for (int i = 1; i < count; i++) {
            if (values[i] < min) {
                min = values[i];
            }
        }
        return min;
    }

    /** Returns the bits that any difference has. */
    private static long subtract(long[] values, int count, long min) {
        long all = 0;
        for (int i = 0; i < count; i++) {
            values[i] -= min;
            all |= values[i];
        }
        return all;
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
        if (step > 1) {
            divideExactly(values, count, step);
        }
        return step;
    }

    /** Dividing a multiple of an odd number is multiplying by its inverse modulo 2^64, which Newton's method finds. */
    private static void divideExactly(long[] values, int count, long step) {
        int shift = Long.numberOfTrailingZeros(step);
        long odd = step >> shift;
        long inverse = odd;
        for (int round = 0; round < 5; round++) {
            inverse *= 2 - odd * inverse;
        }
        for (int i = 0; i < count; i++) {
            values[i] = (values[i] >> shift) * inverse;
        }
    }

    private static int shortestCode(long[] values, int count) {
        int[] ofWidth = countWidths(values, count);
        int widest = Long.SIZE;
        while (ofWidth[widest] == 0) {
            widest--;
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
                bits += ofWidth[width] == 0
                        ? 0
                        : ofWidth[width] * (order + 1 + (over <= 0 ? 0 : 2 * (over - 1) + 4.0 / (1L << over)));
            }
            if (bits < fewest) {
                fewest = (long) bits;
                best = GOLOMB + order;
            }
        }
        return best;
    }

    private static int[] countWidths(long[] values, int count) {
        int[] ofWidth = new int[Long.SIZE + 1];
        for (int i = 0; i < count; i++) {
            ofWidth[Long.SIZE - Long.numberOfLeadingZeros(values[i])]++;
        }
        return ofWidth;
    }

    private static void writeBits(long[] values, int count, int code, ByteSink out) {
        if (code >= GOLOMB) {
            writeGolomb(values, count, code - GOLOMB, out);
        } else {
            writeFixed(values, count, code, out);
        }
        out.endBits();
    }

    private static void writeGolomb(long[] values, int count, int order, ByteSink out) {
        for (int i = 0; i < count; i++) {
            long shifted = values[i] + (1L << order);
            int width = Long.SIZE - 1 - Long.numberOfLeadingZeros(shifted);
            int prefix = width - order + 1;
            if (prefix + width <= MAX_WIDTH) {
                out.putBits(((shifted ^ (1L << width)) << 1 | 1) << (prefix - 1), prefix + width);
            } else {
                out.putBits(1L << (prefix - 1), prefix);
                out.putBits(shifted ^ (1L << width), width);
            }
        }
    }

    private static void writeFixed(long[] values, int count, int width, ByteSink out) {
        for (int i = 0; i < count; i++) {
            if (width == Long.SIZE) {
                out.putBits(values[i] & 0xffffffffL, Integer.SIZE);
                out.putBits(values[i] >>> Integer.SIZE, Integer.SIZE);
            } else {
                out.putBits(values[i], width);
            }
        }
    }
}
