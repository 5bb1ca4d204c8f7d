package dev.varve.state.internal.names;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.schemas.IdOrder;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.Frame;
import dev.varve.state.internal.storage.StoredFile;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Distinct names in {@link IdOrder}, numbered from 0. They lie in front-coded, compressed pages, which are decoded when
 * asked for and kept while memory allows.
 */
public final class Dictionary {
    private final StoredFile file;
    private final Frame[] frames;
    /** The number of each page's first name, and then the count of all. */
    private final int[] firsts;

    private final AtomicReferenceArray<SoftReference<Page>> pages;

    /** @param strings made when first asked for */
    private record Page(byte[] text, int[] starts, @Nullable String[] strings) {}

    /** Reads the list of pages that {@link DictionaryWriter#finish} wrote. */
    public Dictionary(StoredFile file, ByteSource root) {
        this.file = file;
        frames = new Frame[root.getCount()];
        firsts = new int[frames.length + 1];
        for (int i = 0; i < frames.length; i++) {
            frames[i] = Frame.readFrom(root);
            firsts[i + 1] = firsts[i] + root.getCount();
        }
        pages = new AtomicReferenceArray<>(frames.length);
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
        Page page = page(index);
        int within = number - firsts[index];
        return Arrays.copyOfRange(page.text(), page.starts()[within], page.starts()[within + 1]);
    }

    String string(int number) {
        int index = pageOf(number);
        Page page = page(index);
        int within = number - firsts[index];
        String string = page.strings()[within];
        if (string == null) {
            string = new String(
                    page.text(), page.starts()[within], page.starts()[within + 1] - page.starts()[within], UTF_8);
            page.strings()[within] = string;
        }
        return string;
    }

    /** A name's number, or -1. */
    public int find(byte[] name) {
        int found = ceiling(name, 0, size());
        return found < size() && Arrays.equals(name(found), name) ? found : -1;
    }

    /** The first number in {@code [from, to)} whose name is not before this one, or {@code to}. */
    int ceiling(byte[] name, int from, int to) {
        int low = from;
        for (int high = to; low < high; ) {
            int middle = (low + high) >>> 1;
            if (IdOrder.compare(name(middle), name) < 0) {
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

    private Page page(int index) {
        SoftReference<Page> kept = pages.get(index);
        Page page = kept == null ? null : kept.get();
        if (page == null) {
            page = decode(frames[index].read(file), firsts[index + 1] - firsts[index]);
            pages.set(index, new SoftReference<>(page));
        }
        return page;
    }

    private static Page decode(ByteSource frame, int count) {
        byte[] text = new byte[frame.getCount()];
        int[] starts = new int[count + 1];
        ByteSource in = frame.getCompressed();
        for (int i = 0; i < count; i++) {
            int length = in.getCount();
            int shared = in.getCount();
            System.arraycopy(text, starts[Math.max(0, i - 1)], text, starts[i], shared);
            in.getRaw(text, starts[i] + shared, length - shared);
            starts[i + 1] = starts[i] + length;
        }
        return new Page(text, starts, new String[count]);
    }
}
