package dev.varve.state.internal.names;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.IdOrder;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Numbers names in order of arrival, and later sorts them in {@link IdOrder}. */
public final class DictionaryBuilder {
    /** A string, its slots in the table and the list, and its UTF-8 copy while sorting. */
    private static final int BYTES_PER_NAME = 150;

    private static final int MAX_PACKED = 9;

    /** Open addressing. A slot is two words: a name's {@link #key}, and its number plus 1. */
    private long[] slots = new long[32];

    private final List<String> names = new ArrayList<>();
    private long bytes;

    /** Keeps the reads in {@link #prefetch} from being dropped. */
    @SuppressWarnings("UnusedVariable")
    private long fetched;

    /** Up to nine ASCII characters are packed into the key itself. Any other name has a negative hash. */
    public static long key(String name) {
        if (name.length() > MAX_PACKED) {
            return hash(name);
        }
        long packed = 0;
        int outside = 0;
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            outside |= c | (c - 1);
            packed = packed << 7 | c;
        }
        return outside >>> 7 == 0 ? packed : hash(name);
    }

    private static long hash(String name) {
        long hash = name.length();
        for (int i = 0; i < name.length(); i++) {
            hash = Long.rotateLeft((hash ^ name.charAt(i)) * 0x9e3779b97f4a7c15L, 23);
        }
        return hash | Long.MIN_VALUE;
    }

    /** Reads the slots of some keys in one loop, so that their cache misses overlap. */
    public void prefetch(long[] keys, int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += slots[slotOf(keys[i])];
        }
        fetched = sum;
    }

    public int number(String name) {
        return number(name, key(name));
    }

    /** @param name ignored if the key is not negative */
    public int number(String name, long key) {
        int slot = slotOf(key);
        for (; slots[slot + 1] != 0; slot = (slot + 2) & (slots.length - 1)) {
            if (slots[slot] == key
                    && (key >= 0 || names.get((int) slots[slot + 1] - 1).equals(name))) {
                return (int) slots[slot + 1] - 1;
            }
        }
        return add(key < 0 ? name : unpack(key), key, slot);
    }

    /** About how much heap the table takes. */
    public long bytes() {
        return bytes;
    }

    /** Writes the names in order, and returns each number's sorted position. The builder cannot be used afterwards. */
    public int[] writeSorted(DictionaryWriter out) throws IOException {
        slots = new long[0];
        long[] starts = new long[names.size()];
        int[] order = new int[starts.length];
        byte[][] text = new byte[starts.length][];
        for (int i = 0; i < text.length; i++) {
            text[i] = names.get(i).getBytes(UTF_8);
            starts[i] = start(text[i]);
            order[i] = i;
        }
        names.clear();
        LongArrays.radixSortIndirect(order, starts, false);
        int[] places = new int[text.length];
        for (int from = 0, to; from < order.length; from = to) {
            to = from + 1;
            while (to < order.length && starts[order[to]] == starts[order[from]]) {
                to++;
            }
            if (to - from > 1) {
                IntArrays.quickSort(order, from, to, (a, b) -> IdOrder.compare(text[a], text[b]));
            }
            for (int place = from; place < to; place++) {
                places[order[place]] = place;
                out.add(text[order[place]]);
            }
        }
        return places;
    }

    private static String unpack(long key) {
        char[] chars = new char[(Long.SIZE - Long.numberOfLeadingZeros(key) + 6) / 7];
        for (int i = 0; i < chars.length; i++) {
            chars[i] = (char) (key >>> (7 * (chars.length - 1 - i)) & 127);
        }
        return new String(chars);
    }

    private int add(String name, long key, int slot) {
        names.add(name);
        bytes += BYTES_PER_NAME + 3L * name.length();
        slots[slot] = key;
        slots[slot + 1] = names.size();
        if (3L * names.size() > slots.length) {
            grow();
        }
        return names.size() - 1;
    }

    private void grow() {
        long[] old = slots;
        slots = new long[Math.multiplyExact(2, old.length)];
        for (int i = 0; i < old.length; i += 2) {
            if (old[i + 1] != 0) {
                int slot = slotOf(old[i]);
                while (slots[slot + 1] != 0) {
                    slot = (slot + 2) & (slots.length - 1);
                }
                slots[slot] = old[i];
                slots[slot + 1] = old[i + 1];
            }
        }
    }

    private int slotOf(long key) {
        return (int) (HashCommon.mix(key) << 1) & (slots.length - 1);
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
