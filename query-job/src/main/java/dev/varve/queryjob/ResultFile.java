package dev.varve.queryjob;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.ResultSink;
import dev.varve.state.StoreException;
import dev.varve.state.internal.storage.MappedFile;
import dev.varve.state.internal.storage.StoredFile;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/** A file of results: for each block its key, length and payload. */
final class ResultFile implements Closeable {
    private static final int HEADER = Long.BYTES + Integer.BYTES;
    private final DataOutputStream out;

    /** Random access to a file's bytes. */
    private interface Bytes {
        void read(long offset, byte[] into, int count);
    }

    /** A block whose payload has not been read yet. */
    private record Block(long key, Bytes file, long offset, int length) {
        Envelope read() {
            byte[] payload = new byte[length];
            file.read(offset, payload, length);
            return Envelope.result(key, payload);
        }
    }

    ResultFile(String folder, long name) throws IOException {
        Path file = new Path(folder, Long.toString(name));
        out = new DataOutputStream(
                new BufferedOutputStream(file.getFileSystem().create(file, FileSystem.WriteMode.OVERWRITE)));
    }

    /** Spills blocks to a file, and returns an empty placeholder block with the first one's key. */
    static Envelope spill(List<Envelope> blocks, String folder) throws IOException {
        try (ResultFile file = new ResultFile(folder, blocks.get(0).key())) {
            for (Envelope block : blocks) {
                file.write(block);
            }
        }
        return Envelope.result(blocks.get(0).key(), new byte[0]);
    }

    static Iterator<Envelope> withSpilled(Iterator<Envelope> results, String folder) {
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(results, Spliterator.ORDERED), false)
                .flatMap(result -> result.payload().length > 0
                        ? Stream.of(Envelope.result(result.key(), result.payload()))
                        : read(new Path(folder, Long.toString(result.key()))))
                .iterator();
    }

    /** Maps and deletes the files of a {@link ResultWriter}, and returns what delivers their blocks in order of key. */
    static Consumer<ResultSink> collect(java.nio.file.Path folder, int tasks, AlgorithmRequest batch) {
        List<Block> blocks = new ArrayList<>();
        try {
            for (int task = 0; task < tasks; task++) {
                java.nio.file.Path path = folder.resolve(Integer.toString(task));
                StoredFile file = new MappedFile(path);
                blocks.addAll(index(file::read, file.length()));
                Files.delete(path);
            }
        } catch (IOException e) {
            throw StoreException.failed("read the results in " + folder, e);
        }
        blocks.sort(Comparator.comparingLong(Block::key));
        return sink -> ResultBlock.deliver(
                blocks.stream().map(Block::read).iterator(), batch.snapshots(), batch.selection(), sink);
    }

    void write(Envelope result) throws IOException {
        out.writeLong(result.key());
        out.writeInt(result.payload().length);
        out.write(result.payload());
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    private static List<Block> index(Bytes file, long length) {
        List<Block> blocks = new ArrayList<>();
        ByteBuffer header = ByteBuffer.allocate(HEADER);
        for (long at = 0; at < length; at += HEADER + header.getInt(Long.BYTES)) {
            file.read(at, header.array(), HEADER);
            blocks.add(new Block(header.getLong(0), file, at + HEADER, header.getInt(Long.BYTES)));
        }
        return blocks;
    }

    private static Stream<Envelope> read(Path file) {
        try (InputStream in = file.getFileSystem().open(file)) {
            byte[] all = in.readAllBytes();
            Bytes bytes = (offset, into, count) -> System.arraycopy(all, (int) offset, into, 0, count);
            return index(bytes, all.length).stream().map(Block::read);
        } catch (IOException e) {
            throw new StoreException(
                    "cannot read " + file + "; --output must be on a file system that all TaskManagers share.", e);
        }
    }
}
