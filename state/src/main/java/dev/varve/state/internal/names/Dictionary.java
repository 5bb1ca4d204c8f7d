package dev.varve.state.internal.names;

import dev.varve.schemas.IdOrder;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.Frame;
import dev.varve.state.internal.storage.SoftCache;
import dev.varve.state.internal.storage.StoredFile;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Distinct names in {@link IdOrder}, numbered from 0, in front-coded, compressed pages that are read lazily. */
public final class Dictionary {
    private final StoredFile file;
    private final Frame[] frames;
    /** The number of each page's first name, and then the count of all. */
    private final int[] firsts;

    private final SoftCache<Page> pages;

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
