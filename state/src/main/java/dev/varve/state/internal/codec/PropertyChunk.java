package dev.varve.state.internal.codec;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One property's values within one block.
 *
 * <p>Layout: the number of values; columns with each value's gap from the previous row, and its type; the longs; the
 * doubles; a code for each string or list, which is 0 for a new one and otherwise counts back among the distinct ones;
 * the distinct ones, compressed.
 */
final class PropertyChunk {
    final byte[] key;

    private final LongArrayList rows = new LongArrayList();
    private final LongArrayList types = new LongArrayList();
    private final LongArrayList longs = new LongArrayList();
    private final LongArrayList doubles = new LongArrayList();

    /** For each string or list, its index in {@link #distinct}. */
    private final LongArrayList codes = new LongArrayList();

    /** Each as {@link PropertyCodec} writes it, with its type. */
    private final List<byte[]> distinct = new ArrayList<>();

    private final Map<ByteBuffer, Integer> known = new HashMap<>();

    // How far appendNext has come.
    private int nextValue;
    private int nextLong;
    private int nextDouble;
    private int nextCode;

    PropertyChunk(byte[] key) {
        this.key = key;
    }

    static PropertyChunk read(byte[] key, ByteSource in) {
        PropertyChunk chunk = new PropertyChunk(key);
        int size = in.getCount();
        long[] rows = readColumn(in, chunk.rows, size);
        long[] types = readColumn(in, chunk.types, size);
        int[] counts = new int[PropertyCodec.LIST + 1];
        for (int i = 0; i < size; i++) {
            rows[i] += i == 0 ? 0 : rows[i - 1] + 1;
            counts[(int) types[i]]++;
        }
        readColumn(in, chunk.longs, counts[PropertyCodec.LONG]);
        chunk.doubles.size(counts[PropertyCodec.DOUBLE]);
        DoubleColumn.read(in, chunk.doubles.elements(), chunk.doubles.size());
        long[] codes = readColumn(in, chunk.codes, counts[PropertyCodec.STRING] + counts[PropertyCodec.LIST]);
        ByteSource text = chunk.codes.isEmpty() ? in : in.getCompressed();
        for (int i = 0; i < chunk.codes.size(); i++) {
            if (codes[i] == 0) {
                chunk.distinct.add(text.getBytes());
            }
            codes[i] = chunk.distinct.size() - Math.max(1, codes[i]);
        }
        return chunk;
    }

    int size() {
        return rows.size();
    }

    int row(int index) {
        return (int) rows.getLong(index);
    }

    /** Adds a row's value, which {@code in} has next. */
    void add(int row, ByteSource in) {
        int start = in.position();
        int type = in.getByte();
        rows.add(row);
        types.add(type);
        if (type == PropertyCodec.LONG) {
            longs.add(in.getSigned());
        } else if (type == PropertyCodec.DOUBLE) {
            doubles.add(Double.doubleToRawLongBits(in.getDouble()));
        } else if (type >= PropertyCodec.STRING) {
            PropertyCodec.skip(type, in);
            byte[] bytes = in.readSince(start);
            Integer code = known.putIfAbsent(ByteBuffer.wrap(bytes), distinct.size());
            codes.add(code == null ? distinct.size() : code);
            if (code == null) {
                distinct.add(bytes);
            }
        }
    }

    /** The chunk cannot be used afterwards, since columns are overwritten as they are written. */
    void writeTo(ByteSink out) {
        long[] gaps = rows.elements();
        for (int i = size() - 1; i > 0; i--) {
            gaps[i] -= gaps[i - 1] + 1;
        }
        long[] back = codes.elements();
        for (int i = 0, seen = 0; i < codes.size(); i++) {
            back[i] = seen - back[i];
            seen += back[i] == 0 ? 1 : 0;
        }
        out.putUnsigned(size());
        LongColumn.write(gaps, size(), out);
        LongColumn.write(types.elements(), size(), out);
        LongColumn.write(longs.elements(), longs.size(), out);
        DoubleColumn.write(doubles.elements(), doubles.size(), out);
        LongColumn.write(back, codes.size(), out);
        if (!codes.isEmpty()) {
            ByteSink text = new ByteSink();
            distinct.forEach(text::putBytes);
            out.putCompressed(text);
        }
    }

    /** Sets the values in a column, whose row for each of the chunk's rows is in {@code places}. */
    void copyTo(PropertyColumn column, int[] places) {
        int[] kept = new int[distinct.size()];
        for (int i = 0; i < kept.length; i++) {
            ByteSource in = new ByteSource(distinct.get(i));
            kept[i] = column.keep(requireNonNull(PropertyCodec.value(in.getByte(), in)));
        }
        for (int i = 0, whole = 0, fraction = 0, code = 0; i < size(); i++) {
            int type = (int) types.getLong(i);
            long value = type == PropertyCodec.LONG
                    ? longs.getLong(whole++)
                    : type == PropertyCodec.DOUBLE
                            ? doubles.getLong(fraction++)
                            : type >= PropertyCodec.STRING ? kept[(int) codes.getLong(code++)] : 0;
            column.set(places[row(i)], type, value);
        }
    }

    /** Writes the key and the next value, as {@link PropertyCodec} would. */
    void appendNext(ByteSink out) {
        int type = (int) types.getLong(nextValue++);
        out.putBytes(key);
        if (type >= PropertyCodec.STRING) {
            byte[] bytes = distinct.get((int) codes.getLong(nextCode++));
            out.putRaw(bytes, 0, bytes.length);
            return;
        }
        out.putByte(type);
        if (type == PropertyCodec.LONG) {
            out.putSigned(longs.getLong(nextLong++));
        } else if (type == PropertyCodec.DOUBLE) {
            out.putDouble(Double.longBitsToDouble(doubles.getLong(nextDouble++)));
        }
    }

    private static long[] readColumn(ByteSource in, LongArrayList into, int count) {
        into.size(count);
        LongColumn.read(in, into.elements(), 0, count);
        return into.elements();
    }
}
