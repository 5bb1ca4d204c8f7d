package dev.varve.state.internal.names;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.IdOrder;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.Frame;
import dev.varve.state.internal.storage.SoftCache;
import dev.varve.state.internal.storage.StoredFile;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Distinct names in {@link IdOrder}, numbered from 0, in front-coded, compressed pages that are read lazily. */
public final class Dictionary {
    /** Names become strings a page at a time, which keeps neighbours together in memory. */
    static final int STRINGS_PER_PAGE = 1 << 7;

    private final StoredFile file;
    private final Frame[] frames;
    /** The number of each page's first name, and then the count of all. */
    private final int[] firsts;

    private final SoftCache<Page> pages;

    private final SoftCache<String[]> strings;
    private @Nullable Dictionary placedIn;
    private int[] places = {};

    private record Page(byte[] text, int[] starts) {}

    /** Reads the list of pages that {@link DictionaryWriter#finish} wrote. */
    public Dictionary(StoredFile file, ByteSource root) {
        this.file = file;
        frames = new Frame[root.getCount()];
        firsts = new int[frames.length + 1];
        for (int i = 0; i < frames.length; i++) {
            frames[i] = Frame.readFrom(root);
            firsts[i + 1] = firsts[i] + root.getCount();
        }
        pages = new SoftCache<>(frames.length, this::decode);
        strings = new SoftCache<>(size() / STRINGS_PER_PAGE + 1, this::readStrings);
    }

    public int size() {
        return firsts[frames.length];
    }

    public Stream<Frame> frames() {
        return Arrays.stream(frames);
    }

    /** A name in UTF-8. */
    public byte[] name(int number) {
        int index = pageOf(number);
        Page page = pages.get(index);
        int within = number - firsts[index];
        return Arrays.copyOfRange(page.text(), page.starts()[within], page.starts()[within + 1]);
    }

    /** The names from {@code page * STRINGS_PER_PAGE} on. */
    String[] strings(int page) {
        return strings.get(page);
    }

    /** Each name's number in a larger dictionary, or if that lacks it, the complement of the next name's. */
    synchronized int[] placesIn(Dictionary large) {
        if (!large.equals(placedIn)) {
            int[] found = new int[size()];
            for (int i = 0, from = 0; i < found.length; i++) {
                byte[] name = name(i);
                from = large.gallop(name, from);
                found[i] = from < large.size() && large.compare(from, name) == 0 ? from : ~from;
            }
            places = found;
            placedIn = large;
        }
        return places;
    }

    /** A name's number, or -1. */
    int find(byte[] name) {
        int found = ceiling(this::name, name, 0, size());
        return found < size() && Arrays.equals(name(found), name) ? found : -1;
    }

    /** Binary search for the first number in {@code [from, to)} whose name is at least {@code name}, or {@code to}. */
    static int ceiling(IntFunction<byte[]> sorted, byte[] name, int from, int to) {
        int low = from;
        for (int high = to; low < high; ) {
            int middle = (low + high) >>> 1;
            if (IdOrder.compare(sorted.apply(middle), name) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The first number from a given one on whose name is at least {@code name}. It is probably near, so few pages are read. */
    private int gallop(byte[] name, int start) {
        int low = start;
        int high = start;
        for (long step = 1; high < size() && compare(high, name) < 0; step *= 4) {
            low = high + 1;
            high = (int) Math.min(size(), high + step);
        }
        return ceiling(this::name, name, low, high);
    }

    private int compare(int number, byte[] name) {
        return IdOrder.compare(name(number), name);
    }

    private String[] readStrings(int page) {
        String[] names = new String[Math.min(STRINGS_PER_PAGE, size() - page * STRINGS_PER_PAGE)];
        for (int i = 0; i < names.length; i++) {
            names[i] = new String(name(page * STRINGS_PER_PAGE + i), UTF_8);
        }
        return names;
    }

    /** Pages are full unless their names are long, so the first guess is mostly right. */
    private int pageOf(int number) {
        int guess = number / DictionaryWriter.PAGE_NAMES;
        if (number < firsts[guess + 1]) {
            return guess;
        }
        int found = Arrays.binarySearch(firsts, number);
        return found >= 0 ? found : -found - 2;
    }

    private Page decode(int index) {
        ByteSource frame = frames[index].read(file);
        int count = firsts[index + 1] - firsts[index];
        byte[] text = new byte[frame.getCount()];
        int[] starts = new int[count + 1];
        ByteSource in = frame.getCompressed();
        for (int i = 0; i < count; i++) {
            int length = in.getCount();
            int shared = in.getCount();
            if (shared > length || length > text.length - starts[i]) {
                throw in.damaged("a name overruns its page");
            }
            System.arraycopy(text, starts[Math.max(0, i - 1)], text, starts[i], shared);
            in.getRaw(text, starts[i] + shared, length - shared);
            starts[i + 1] = starts[i] + length;
        }
        return new Page(text, starts);
    }
}
