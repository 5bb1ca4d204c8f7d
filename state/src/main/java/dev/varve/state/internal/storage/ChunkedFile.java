package dev.varve.state.internal.storage;

import dev.varve.state.StoreException;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A file that is far away. It is fetched in large chunks, which are kept while memory allows. It needs no closing. */
final class ChunkedFile implements StoredFile {
    private static final int CHUNK = 1 << 20;

    private final String name;
    private final long length;
    private final Fetcher fetcher;
    private final Map<Long, SoftReference<byte[]>> chunks = new ConcurrentHashMap<>();

    /** Holds all of a small file, which so stays readable if it is deleted. */
    private final byte[] first;

    interface Fetcher {
        byte[] fetch(long offset, int count) throws IOException;
    }

    ChunkedFile(String name, long length, Fetcher fetcher) throws IOException {
        this.name = name;
        this.length = length;
        this.fetcher = fetcher;
        first = fetch(0);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public void read(long offset, byte[] into, int count) {
        for (int done = 0; done < count; ) {
            int within = (int) ((offset + done) % CHUNK);
            int step = Math.min(count - done, CHUNK - within);
            System.arraycopy(chunk((offset + done) / CHUNK), within, into, done, step);
            done += step;
        }
    }

    private byte[] chunk(long index) {
        SoftReference<byte[]> kept = chunks.get(index);
        byte[] bytes = index == 0 ? first : kept == null ? null : kept.get();
        try {
            if (bytes == null) {
                bytes = fetch(index);
                chunks.put(index, new SoftReference<>(bytes));
            }
            return bytes;
        } catch (IOException e) {
            throw StoreException.failed("read " + name, e);
        }
    }

    private byte[] fetch(long index) throws IOException {
        int count = (int) Math.min(CHUNK, length - index * CHUNK);
        byte[] bytes = fetcher.fetch(index * CHUNK, count);
        if (bytes.length < count) {
            throw StoreException.damaged(name, "it is cut short");
        }
        return bytes;
    }
}
