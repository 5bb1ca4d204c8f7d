package dev.varve.state.internal.storage;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.varve.state.StoreException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.IntFunction;

/** A remote file, fetched in large chunks that are cached while memory allows. It needs no closing. */
record ChunkedFile(String name, long length, IntFunction<ByteBuffer> chunks) implements StoredFile {
    private static final int CHUNK = 1 << 20;

    interface Fetcher {
        byte[] fetch(long offset, int count) throws IOException;
    }

    /** Fetches the first chunk now and never evicts it, so a small file stays readable if it is deleted. */
    static ChunkedFile open(String name, long length, Fetcher fetcher) throws IOException {
        ByteBuffer first = fetch(name, length, fetcher, 0);
        LoadingCache<Integer, ByteBuffer> rest = Caffeine.newBuilder()
                .softValues()
                .executor(Runnable::run)
                .build(index -> StoreIo.call("read " + name, () -> fetch(name, length, fetcher, index)));
        return new ChunkedFile(name, length, index -> index == 0 ? first : rest.get(index));
    }

    @Override
    public void read(long offset, byte[] into, int count) {
        StoredFile.readChunks(chunks, CHUNK, offset, into, count);
    }

    private static ByteBuffer fetch(String name, long length, Fetcher fetcher, long index) throws IOException {
        int count = (int) Math.min(CHUNK, length - index * CHUNK);
        byte[] bytes = fetcher.fetch(index * CHUNK, count);
        if (bytes.length < count) {
            throw StoreException.damaged(name, "it is cut short");
        }
        return ByteBuffer.wrap(bytes);
    }
}
