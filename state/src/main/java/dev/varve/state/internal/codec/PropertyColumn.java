package dev.varve.state.internal.codec;

import static java.util.Objects.requireNonNull;

import dev.varve.schemas.expression.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One property's values in some rows, with numbers unboxed. A row may not mention the property at all. */
public final class PropertyColumn {
    private static final byte ABSENT = -1;

    /** {@link #ABSENT}, or one of {@link PropertyCodec}'s types. */
    private byte[] types = {};

    /** A long, a double's bits, or the index of a string or a list in {@link #objects}. */
    private long[] bits = {};

    private final List<Object> objects = new ArrayList<>();

    /** Makes this a column of rows that do not mention the property. */
    public void clear(int rows) {
        if (types.length < rows) {
            types = new byte[rows];
            bits = new long[rows];
        }
        Arrays.fill(types, 0, rows, ABSENT);
        objects.clear();
    }

    /** Whether the row sets or removes the property. */
    public boolean isGiven(int row) {
        return types[row] != ABSENT;
    }

    public @Nullable Object value(int row) {
        return switch (types[row]) {
            case ABSENT, PropertyCodec.NULL -> null;
            case PropertyCodec.FALSE, PropertyCodec.TRUE -> types[row] == PropertyCodec.TRUE;
            case PropertyCodec.LONG -> bits[row];
            case PropertyCodec.DOUBLE -> Double.longBitsToDouble(bits[row]);
            default -> objects.get((int) bits[row]);
        };
    }

    /** The value as the nearest double, or NaN if it is not a number. */
    public double number(int row) {
        return types[row] == PropertyCodec.DOUBLE
                ? Double.longBitsToDouble(bits[row])
                : types[row] == PropertyCodec.LONG ? (double) bits[row] : Double.NaN;
    }

    /** As {@link #number}, but also NaN for a long that may have been rounded. */
    public double exactNumber(int row) {
        return types[row] == PropertyCodec.LONG ? Values.exactly(bits[row]) : number(row);
    }

    /** Makes this a column of one row, with the value of another column's row. */
    public void copyOf(PropertyColumn other, int row) {
        clear(1);
        int type = other.types[row];
        set(0, type, type >= PropertyCodec.STRING ? keep(other.objects.get((int) other.bits[row])) : other.bits[row]);
    }

    /** Reads a value that {@link PropertyCodec} wrote, after its type. */
    void read(int row, int type, ByteSource in) {
        long value = type == PropertyCodec.LONG
                ? in.getSigned()
                : type == PropertyCodec.DOUBLE
                        ? Double.doubleToRawLongBits(in.getDouble())
                        : type >= PropertyCodec.STRING ? keep(requireNonNull(PropertyCodec.value(type, in))) : 0;
        set(row, type, value);
    }

    void set(int row, int type, long value) {
        types[row] = (byte) type;
        bits[row] = value;
    }

    /** Returns the index by which {@link #set} refers to a string or a list. */
    int keep(Object object) {
        objects.add(object);
        return objects.size() - 1;
    }
}
