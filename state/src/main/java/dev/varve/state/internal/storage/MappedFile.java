package dev.varve.state.internal.storage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A memory-mapped local file. It needs no closing and stays readable if the file is deleted. */
public record MappedFile(String name, ByteBuffer[] pieces) implements StoredFile {
    private static final int PIECE = 1 << 30;
    /** Smaller files are copied to the heap, since a process has a limited number of mappings. */
    private static final int MIN_MAPPED = 1 << 16;

    public MappedFile(Path path) throws IOException {
        this(path.toString(), map(path));
    }

    private static ByteBuffer[] map(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            long length = channel.size();
            ByteBuffer[] pieces = new ByteBuffer[(int) (length / PIECE) + 1];
            for (int i = 0; i < pieces.length; i++) {
                long start = (long) i * PIECE;
                pieces[i] = length < MIN_MAPPED
                        ? ByteBuffer.wrap(Channels.newInputStream(channel).readNBytes((int) length))
                        : channel.map(FileChannel.MapMode.READ_ONLY, start, Math.min(PIECE, length - start));
            }
            return pieces;
        }
    }

    @Override
    public long length() {
        return (pieces.length - 1L) * PIECE + pieces[pieces.length - 1].limit();
    }

    @Override
    public void read(long offset, byte[] into, int count) {
        StoredFile.readChunks(index -> pieces[index], PIECE, offset, into, count);
    }
}
