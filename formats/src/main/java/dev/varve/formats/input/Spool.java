package dev.varve.formats.input;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Records a pipe in a temporary file, so that its start can be read again. */
public final class Spool implements Closeable {
    private final InputStream pipe;
    private final FileChannel recorded;
    private boolean recording = true;
    private long length;

    Spool(InputStream pipe) throws IOException {
        this.pipe = pipe;
        recorded = FileChannel.open(temporaryFile(), READ, WRITE, DELETE_ON_CLOSE);
    }

    public static Path temporaryFile() throws IOException {
        Path file = Files.createTempFile("varve-input", "");
        file.toFile().deleteOnExit();
        return file;
    }

    /** Only the most recently opened stream may be read. Closing it leaves the pipe open. */
    InputStream openFromStart() {
        return new InputStream() {
            private long at;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
            }

            @Override
            public int read(byte[] into, int from, int maxCount) throws IOException {
                ByteBuffer target = ByteBuffer.wrap(into, from, maxCount);
                int count = at < length ? recorded.read(target, at) : readPipe(into, from, maxCount);
                at += Math.max(0, count);
                return count;
            }
        };
    }

    void stop() {
        recording = false;
    }

    @Override
    public void close() throws IOException {
        try (pipe) {
            recorded.close();
        }
    }

    private int readPipe(byte[] into, int from, int maxCount) throws IOException {
        int count = pipe.read(into, from, maxCount);
        for (ByteBuffer bytes = ByteBuffer.wrap(into, from, Math.max(0, count)); recording && bytes.hasRemaining(); ) {
            length += recorded.write(bytes, length);
        }
        return count;
    }
}
