package dev.varve.state.internal.storage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A memory-mapped local file. It needs no closing and stays readable if the file is deleted. */
public final class MappedFile implements StoredFile {
    private static final int PIECE = 1 << 30;
    /** Smaller files are copied to the heap, since a process has a limited number of mappings. */
    private static final int MIN_MAPPED = 1 << 16;

    private final String name;
    private final long length;
    private final ByteBuffer[] pieces;

    public MappedFile(Path path) throws IOException {
        name = path.toString();
        try (FileChannel channel = FileChannel.open(path)) {
            length = channel.size();
            pieces = new ByteBuffer[(int) (length / PIECE) + 1];
            for (int i = 0; i < pieces.length; i++) {
                long start = (long) i * PIECE;
                pieces[i] = length < MIN_MAPPED
                        ? ByteBuffer.wrap(Channels.newInputStream(channel).readNBytes((int) length))
                        : channel.map(FileChannel.MapMode.READ_ONLY, start, Math.min(PIECE, length - start));
            }
        }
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
        StoredFile.readChunks(index -> pieces[index], PIECE, offset, into, count);
    }
}
