package dev.varve.ingestjob.statetopic;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.state.StoreException;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.storage.ScratchFolder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteOptions;

/** A table in a temporary RocksDB, for a replay of the topic. That may hold erased data, which must not reach a checkpoint. */
final class ScratchVertexTable implements VertexTable, AutoCloseable {
    private static final int HEAD = 0;
    private static final int EDGE = 1;

    private final ScratchFolder scratch = ScratchFolder.temporary();
    private final Options options = new Options().setCreateIfMissing(true);
    private final WriteOptions writes = new WriteOptions().setDisableWAL(true);
    private final RocksDB db;

    /** Flink's state backend must have loaded RocksDB's library. */
    ScratchVertexTable() throws RocksDBException {
        db = RocksDB.open(options, scratch.newPath().toString());
    }

    @Override
    public byte @Nullable [] head(String vertex) {
        return get(key(HEAD, vertex, ""));
    }

    @Override
    public void putHead(String vertex, byte @Nullable [] head) {
        put(key(HEAD, vertex, ""), head);
    }

    @Override
    public byte @Nullable [] edge(String vertex, String key) {
        return get(key(EDGE, vertex, key));
    }

    @Override
    public void putEdge(String vertex, String key, byte @Nullable [] edge) {
        put(key(EDGE, vertex, key), edge);
    }

    @Override
    public List<String> edgeKeys(String vertex) {
        List<String> keys = new ArrayList<>();
        forEachAfter(key(EDGE, vertex, ""), rest -> keys.add(new String(rest, UTF_8)));
        return keys;
    }

    @Override
    public void forEachVertex(Consumer<String> visitor) {
        forEachAfter(new byte[] {HEAD}, rest -> visitor.accept(new ByteSource(rest).getText()));
    }

    @Override
    public void close() {
        try (scratch;
                options;
                writes) {
            db.close();
        }
    }

    /** Visits the rest of each key that has a prefix. */
    private void forEachAfter(byte[] prefix, Consumer<byte[]> visitor) {
        try (RocksIterator entries = db.newIterator()) {
            for (entries.seek(prefix); entries.isValid(); entries.next()) {
                byte[] key = entries.key();
                if (!Arrays.equals(key, 0, Math.min(key.length, prefix.length), prefix, 0, prefix.length)) {
                    break;
                }
                visitor.accept(Arrays.copyOfRange(key, prefix.length, key.length));
            }
            entries.status();
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    private byte @Nullable [] get(byte[] key) {
        try {
            return db.get(key);
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    private void put(byte[] key, byte @Nullable [] value) {
        try {
            if (value == null) {
                db.delete(writes, key);
            } else {
                db.put(writes, key, value);
            }
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    private static byte[] key(int kind, String vertex, String rest) {
        ByteSink out = new ByteSink();
        out.putByte(kind);
        out.putText(vertex);
        byte[] bytes = rest.getBytes(UTF_8);
        out.putRaw(bytes, 0, bytes.length);
        return out.toArray();
    }

    private static StoreException failure(RocksDBException cause) {
        return StoreException.failed(
                "replay the state topic in a temporary folder", new IOException(cause.getMessage(), cause));
    }
}
