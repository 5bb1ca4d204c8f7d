package dev.varve.state.internal.names;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.IdOrder;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Numbers names in order of arrival, and later sorts them in {@link IdOrder}. */
public final class DictionaryBuilder {
    /** A string, its slots in the table and the list, and its UTF-8 copy while sorting. */
    private static final int BYTES_PER_NAME = 120;

    private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
    private final Long2IntOpenHashMap shortNumbers = new Long2IntOpenHashMap();
    private final List<String> names = new ArrayList<>();
    private long bytes;

    public DictionaryBuilder() {
        numbers.defaultReturnValue(-1);
        shortNumbers.defaultReturnValue(-1);
    }

    public int number(String name) {
        long packed = packed(name);
        int number = packed >= 0 ? shortNumbers.get(packed) : numbers.getInt(name);
        if (number < 0) {
            number = names.size();
            if (packed >= 0) {
                shortNumbers.put(packed, number);
            } else {
                numbers.put(name, number);
            }
            names.add(name);
            bytes += BYTES_PER_NAME + 3L * name.length();
        }
        return number;
    }

    /** Packs up to nine ASCII characters into a long, which compares without a pointer chase; else returns -1. */
    private static long packed(String name) {
        long packed = name.length() <= 9 ? 0 : -1;
        for (int i = 0; i < name.length() && packed >= 0; i++) {
            char c = name.charAt(i);
            packed = c > 0 && c < 128 ? packed << 7 | c : -1;
        }
        return packed;
    }

    /** About how much heap the table takes. */
    public long bytes() {
        return bytes;
    }

    /** Writes the names in order, and returns each number's sorted position. */
    public int[] writeSorted(DictionaryWriter out) throws IOException {
        byte[][] text = new byte[names.size()][];
        long[] starts = new long[text.length];
        int[] order = new int[text.length];
        for (int i = 0; i < text.length; i++) {
            text[i] = names.get(i).getBytes(UTF_8);
            starts[i] = start(text[i]);
            order[i] = i;
        }
        IntComparator inIdOrder = (a, b) ->
                starts[a] != starts[b] ? Long.compare(starts[a], starts[b]) : IdOrder.compare(text[a], text[b]);
        IntArrays.quickSort(order, inIdOrder);
        int[] places = new int[text.length];
        for (int place = 0; place < order.length; place++) {
            places[order[place]] = place;
            out.add(text[order[place]]);
        }
        return places;
    }

    /** A sort key of the length and the first seven bytes, which decides most comparisons without the text. */
    private static long start(byte[] name) {
        if (name.length >= Byte.MAX_VALUE) {
            return Long.MAX_VALUE;
        }
        long start = name.length;
        for (int i = 0; i < 7; i++) {
            start = start << 8 | (i < name.length ? name[i] & 0xff : 0);
        }
        return start;
    }
}
