package dev.varve.state.internal.names;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.FramedFile;
import java.io.IOException;
import java.util.Arrays;

/** Writes a {@link Dictionary} from sorted names. */
public final class DictionaryWriter {
    static final int PAGE_NAMES = 1024;
    private static final int PAGE_TEXT = 1 << 15;

    private final FramedFile file;
    private final ByteSink pageList = new ByteSink();
    private final ByteSink page = new ByteSink();
    private byte[] previous = {};
    private int pages;
    private int pageNames;
    private int pageText;
    private int size;

    public DictionaryWriter(FramedFile file) {
        this.file = file;
    }

    public int size() {
        return size;
    }

    public void add(byte[] name) throws IOException {
        int shared = Math.max(0, Arrays.mismatch(previous, name));
        page.putUnsigned(name.length);
        page.putUnsigned(shared);
        page.putRaw(name, shared, name.length - shared);
        previous = name;
        size = Math.incrementExact(size);
        pageNames++;
        pageText += name.length;
        if (pageNames == PAGE_NAMES || pageText >= PAGE_TEXT) {
            endPage();
        }
    }

    /** Adds the list of pages to the file's root. */
    public void finish(ByteSink root) throws IOException {
        if (pageNames > 0) {
            endPage();
        }
        root.putUnsigned(pages);
        root.putRaw(pageList.toArray(), 0, pageList.size());
    }

    private void endPage() throws IOException {
        ByteSink frame = new ByteSink();
        frame.putUnsigned(pageText);
        frame.putCompressed(page);
        file.append(frame).writeTo(pageList);
        pageList.putUnsigned(pageNames);
        pages++;
        page.clear();
        previous = new byte[0];
        pageNames = 0;
        pageText = 0;
    }
}
