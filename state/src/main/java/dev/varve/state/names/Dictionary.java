package dev.varve.state.names;

import dev.varve.schemas.IdOrder;
import dev.varve.state.codec.ByteSource;
import dev.varve.state.codec.Frame;
import dev.varve.state.storage.StoredFile;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;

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
        pages = new AtomicReferenceArray<>(frames.length);
    }

    public int size() {
        return firsts[frames.length];
    }

    /** A name in UTF-8. */
    public byte[] name(int number) {
        int found = Arrays.binarySearch(firsts, number);
        int index = found >= 0 ? found : -found - 2;
        Page page = page(index);
        int within = number - firsts[index];
        return Arrays.copyOfRange(page.text(), page.starts()[within], page.starts()[within + 1]);
    }

    /** A name's number, or -1. */
    public int find(byte[] name) {
        int low = 0;
        int high = size() - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = IdOrder.compare(name(middle), name);
            if (order == 0) {
                return middle;
            } else if (order < 0) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -1;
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
        return new Page(text, starts);
    }
}
