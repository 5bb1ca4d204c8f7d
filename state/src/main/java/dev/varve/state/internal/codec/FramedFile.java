package dev.varve.state.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.state.StoreException;
import dev.varve.state.internal.storage.StoredFile;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * The layout of every file of a store, with every byte under a checksum: a header frame (four letters for the kind of
 * file, and the format version), data frames, a root frame that locates them, and a frame with the root's length.
 */
public final class FramedFile implements AutoCloseable {
    /** The version of the format that this release writes, and the newest that it reads. */
    public static final int FORMAT_VERSION = 2;

    private static final int KIND_LENGTH = 4;
    private static final Frame HEADER = new Frame(0, KIND_LENGTH + Integer.BYTES);

    private final DataOutputStream out;
    private long length;

    /** Starts a new file. */
    public FramedFile(Path path, String kind) throws IOException {
        out = new DataOutputStream(
                new BufferedOutputStream(Files.newOutputStream(path, StandardOpenOption.CREATE_NEW), 1 << 16));
        ByteBuffer header = ByteBuffer.allocate(HEADER.length()).put(kind.getBytes(UTF_8));
        append(header.putInt(FORMAT_VERSION).array(), HEADER.length());
    }

    /** Writes a file that has a root and no other frames. */
    public static Path write(Path path, String kind, ByteSink root) throws IOException {
        try (FramedFile file = new FramedFile(path, kind)) {
            file.finish(root);
        }
        return path;
    }

    /** Checks a file's header, and returns its format version. */
    public static int version(StoredFile file, String kind) {
        ByteBuffer header = fixed(file, HEADER);
        if (!header.slice(0, KIND_LENGTH).equals(UTF_8.encode(kind))) {
            throw StoreException.damaged(file.name(), "it is another kind of file");
        }
        int version = header.getInt(KIND_LENGTH);
        if (version > FORMAT_VERSION) {
            throw new StoreException(file.name() + " has format version " + version + ", and this Varve reads up to "
                    + FORMAT_VERSION + "; upgrade Varve.");
        }
        return version;
    }

    /** Checks a file's header, and reads its root. */
    public static ByteSource root(StoredFile file, String kind) {
        version(file, kind);
        long last = file.length() - 2 * Integer.BYTES;
        int rootLength = fixed(file, new Frame(last, Integer.BYTES)).getInt();
        return new Frame(last - Integer.BYTES - rootLength, rootLength).read(file);
    }

    public Frame append(ByteSink bytes) throws IOException {
        return append(bytes.array(), bytes.size());
    }

    private Frame append(byte[] bytes, int count) throws IOException {
        out.write(bytes, 0, count);
        out.writeInt(Frame.checksum(bytes, count));
        Frame frame = new Frame(length, count);
        length += count + Integer.BYTES;
        return frame;
    }

    public void finish(ByteSink root) throws IOException {
        append(ByteBuffer.allocate(Integer.BYTES).putInt(append(root).length()).array(), Integer.BYTES);
        out.close();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    private static ByteBuffer fixed(StoredFile file, Frame frame) {
        byte[] bytes = new byte[frame.length()];
        frame.read(file).getRaw(bytes, 0, bytes.length);
        return ByteBuffer.wrap(bytes);
    }
}
