package dev.varve.queryjob;

import dev.varve.state.StoreException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/** A file of results: for each block its key, length and payload. */
final class ResultFile implements Closeable {
    private final DataOutputStream out;

    ResultFile(String folder, long name) throws IOException {
        Path file = new Path(folder, Long.toString(name));
        out = new DataOutputStream(
                new BufferedOutputStream(file.getFileSystem().create(file, FileSystem.WriteMode.OVERWRITE)));
    }

    /** Puts blocks in a file, and returns the empty one that stands for them. */
    static Envelope park(List<Envelope> blocks, String folder) throws IOException {
        try (ResultFile file = new ResultFile(folder, blocks.get(0).key())) {
            for (Envelope block : blocks) {
                file.write(block);
            }
        }
        return Envelope.result(blocks.get(0).key(), new byte[0]);
    }

    static Iterator<Envelope> unparked(Iterator<Envelope> results, String folder) {
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(results, Spliterator.ORDERED), false)
                .flatMap(result -> result.payload().length > 0
                        ? Stream.of(Envelope.result(result.key(), result.payload()))
                        : read(new Path(folder, Long.toString(result.key()))).stream())
                .iterator();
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

    private static List<Envelope> read(Path file) {
        try (DataInputStream in =
                new DataInputStream(new BufferedInputStream(file.getFileSystem().open(file)))) {
            List<Envelope> blocks = new ArrayList<>();
            for (long left = file.getFileSystem().getFileStatus(file).getLen(); left > 0; ) {
                long key = in.readLong();
                byte[] payload = new byte[in.readInt()];
                in.readFully(payload);
                blocks.add(Envelope.result(key, payload));
                left -= Long.BYTES + Integer.BYTES + payload.length;
            }
            return blocks;
        } catch (IOException e) {
            throw new StoreException(
                    "cannot read " + file + "; --output must be on a file system that all TaskManagers share.", e);
        }
    }
}
