package dev.varve.state.internal.codec;

/**
 * A lossless column of doubles. Most weights are short decimals. If all are, the column holds the number of decimal
 * places and the digits as integers; otherwise it holds the raw bits.
 */
public final class DoubleColumn {
    private static final double[] POWERS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
    private static final int BITS = 255;

    private DoubleColumn() {}

    /** Writes values given as their raw bits, and overwrites the array. */
    public static void write(long[] bits, int count, ByteSink out) {
        if (count == 0) {
            return;
        }
        int places = 0;
        while (places < POWERS.length && !areDecimals(bits, count, POWERS[places])) {
            places++;
        }
        for (int i = 0; i < count && places < POWERS.length; i++) {
            bits[i] = digits(bits[i], POWERS[places]);
        }
        out.putByte(places < POWERS.length ? places : BITS);
        LongColumn.write(bits, count, out);
    }

    /** Reads values as their raw bits. */
    public static void read(ByteSource in, long[] bits, int count) {
        if (count == 0) {
            return;
        }
        int places = in.getByte();
        if (places >= POWERS.length && places != BITS) {
            throw in.damaged("a column has " + places + " decimal places");
        }
        LongColumn.read(in, bits, 0, count);
        for (int i = 0; i < count && places != BITS; i++) {
            bits[i] = Double.doubleToRawLongBits((double) bits[i] / POWERS[places]);
        }
    }

    private static boolean areDecimals(long[] bits, int count, double power) {
        for (int i = 0; i < count; i++) {
            if (Double.doubleToRawLongBits((double) digits(bits[i], power) / power) != bits[i]) {
                return false;
            }
        }
        return true;
    }

    private static long digits(long bits, double power) {
        return Math.round(Double.longBitsToDouble(bits) * power);
    }
}
