package dev.varve.state.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The properties of a block's activities, stored by key, so that a reader decodes only the keys that it needs. Rows count
 * only the activities that have properties.
 *
 * <p>Layout: the number of keys; then for each the key, and the length and the bytes of its {@link PropertyChunk}. Format 1
 * has instead each row's bytes from {@link PropertyCodec}, compressed together.
 */
public final class PropertyBlock {
    private final Map<ByteBuffer, PropertyChunk> chunks = new LinkedHashMap<>();

    /** The chunks of the previous row's keys, which are usually those of the next row too. */
    private final List<PropertyChunk> previous = new ArrayList<>();

    private int rows;

    /** Receives a property's value in one row. */
    public interface Visitor {
        void visit(int row, String key, Object value);
    }

    /** Adds a row, as {@link PropertyCodec} encodes it. */
    public void add(byte[] properties) {
        ByteSource in = new ByteSource(properties);
        for (int i = 0, count = in.getCount(); i < count; i++) {
            if (i == previous.size()) {
                previous.add(chunkOf(in.getBytes()));
            } else if (!in.takeIf(previous.get(i).key)) {
                previous.set(i, chunkOf(in.getBytes()));
            }
            previous.get(i).add(rows, in);
        }
        rows++;
    }

    /** Visits every value that is not null, key by key. */
    public void forEach(Visitor visitor) {
        int[] same = IntStream.range(0, rows).toArray();
        PropertyColumn column = new PropertyColumn();
        column.clear(rows);
        for (PropertyChunk chunk : chunks.values()) {
            String key = new String(chunk.key, UTF_8);
            chunk.copyTo(column, same);
            for (int i = 0; i < chunk.size(); i++) {
                Object value = column.value(chunk.row(i));
                if (value != null) {
                    visitor.visit(chunk.row(i), key, value);
                }
            }
        }
    }

    /** Writes nothing if there are no rows. The block cannot be used afterwards. */
    public void writeTo(ByteSink out) {
        if (rows > 0) {
            ByteSink one = new ByteSink();
            out.putList(List.copyOf(chunks.values()), (chunk, sink) -> {
                one.clear();
                chunk.writeTo(one);
                sink.putBytes(chunk.key);
                sink.putBytes(one.toArray());
            });
        }
    }

    /**
     * Reads a block's properties.
     *
     * @param places where each of the block's rows goes in {@code whole} and in the columns
     * @param whole receives all of each row's properties as {@link PropertyCodec} encodes them; null if not needed
     * @param keys the key of each column, in UTF-8
     */
    public static void read(
            ByteSource in,
            int formatVersion,
            int[] places,
            byte @Nullable [][] whole,
            List<byte[]> keys,
            List<PropertyColumn> columns) {
        if (formatVersion == 1) {
            readFormat1(in.getCompressed(), places, whole, keys, columns);
            return;
        }
        List<PropertyChunk> all = new ArrayList<>();
        for (int left = in.getCount(); left > 0; left--) {
            int column = takeKey(in, keys);
            byte[] key = column >= 0 ? keys.get(column) : in.getBytes();
            int length = in.getCount();
            if (column < 0 && whole == null) {
                in.skip(length);
                continue;
            }
            all.add(PropertyChunk.read(key, in));
            if (column >= 0) {
                all.get(all.size() - 1).copyTo(columns.get(column), places);
            }
        }
        if (whole != null) {
            joinRows(all, places, whole);
        }
    }

    private PropertyChunk chunkOf(byte[] key) {
        return chunks.computeIfAbsent(ByteBuffer.wrap(key), same -> new PropertyChunk(key));
    }

    /** Reads the next key only if it is one of these, and returns its index or -1. */
    private static int takeKey(ByteSource in, List<byte[]> keys) {
        for (int i = 0; i < keys.size(); i++) {
            if (in.takeIf(keys.get(i))) {
                return i;
            }
        }
        return -1;
    }

    /** A counting sort of the values by row, which takes linear time however sparse the keys are. */
    private static void joinRows(List<PropertyChunk> chunks, int[] places, byte[][] whole) {
        int[] next = new int[places.length + 1];
        for (PropertyChunk chunk : chunks) {
            for (int i = 0; i < chunk.size(); i++) {
                next[chunk.row(i) + 1]++;
            }
        }
        for (int row = 0; row < places.length; row++) {
            next[row + 1] += next[row];
        }
        int[] sorted = new int[next[places.length]];
        for (int index = 0; index < chunks.size(); index++) {
            PropertyChunk chunk = chunks.get(index);
            for (int i = 0; i < chunk.size(); i++) {
                sorted[next[chunk.row(i)]++] = index;
            }
        }
        ByteSink out = new ByteSink();
        for (int row = 0, at = 0; row < places.length; row++) {
            out.clear();
            out.putUnsigned((long) next[row] - at);
            while (at < next[row]) {
                chunks.get(sorted[at++]).appendNext(out);
            }
            whole[places[row]] = out.toArray();
        }
    }

    private static void readFormat1(
            ByteSource text, int[] places, byte @Nullable [][] whole, List<byte[]> keys, List<PropertyColumn> columns) {
        for (int place : places) {
            int length = text.getCount();
            int start = text.position();
            for (int left = keys.isEmpty() ? 0 : text.getCount(); left > 0; left--) {
                int column = takeKey(text, keys);
                if (column >= 0) {
                    columns.get(column).read(place, text.getByte(), text);
                } else {
                    text.skip(text.getCount());
                    PropertyCodec.skip(text.getByte(), text);
                }
            }
            text.skip(start + length - text.position());
            if (whole != null) {
                whole[place] = text.readSince(start);
            }
        }
    }
}
