package dev.varve.formats.input;

import static java.util.Objects.requireNonNull;

import dev.varve.schemas.BadInputException;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A file, pipe or archive entry that can be reread from the start. Counts compressed and decompressed bytes. */
public final class Input implements Closeable {
    /** Guards against decompression bombs. Real edge lists compress to about a tenth. */
    private static final int MAX_EXPANSION = 200;

    private static final long ALWAYS_ALLOWED_BYTES = 32 << 20;
    private static final int HEAD_BYTES = 512;

    public final String name;
    private final Opener opener;
    private final @Nullable Path file;
    private final @Nullable Input archive;
    private @Nullable Path copy;
    private @Nullable Spool spool;
    private @Nullable String head;
    private long raw;
    private long expanded;

    /** Opens the bytes from their start. */
    public interface Opener {
        InputStream open() throws IOException;
    }

    private Input(String name, Opener opener, @Nullable Path file, @Nullable Input archive) {
        this.name = name;
        this.opener = opener;
        this.file = file;
        this.archive = archive;
    }

    /** A path that is not a regular file is read as a pipe. */
    public static Input of(String name, Path file) throws IOException {
        Opener opener = () -> new FileInputStream(file.toFile());
        return Files.isRegularFile(file) ? new Input(name, opener, file, null) : ofPipe(name, opener.open());
    }

    /** What is read from the pipe is spooled to disk until {@link #lastReading}. */
    public static Input ofPipe(String name, InputStream pipe) throws IOException {
        Spool spool = new Spool(pipe);
        Input input = new Input(name, spool::openFromStart, null, null);
        input.spool = spool;
        return input;
    }

    public Input entry(String path, Opener entry) {
        return new Input(name + ": " + path, entry, null, this);
    }

    /** The first bytes after any decompression, one in each character. */
    public String head() throws IOException {
        if (head == null) {
            try (InputStream in = open()) {
                head = new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
            }
        }
        return head;
    }

    /** Opens the input from its start, decompressing it if needed. */
    public InputStream open() throws IOException {
        Compression compression = compression();
        raw = 0;
        expand(-expanded);
        InputStream bytes = counting(opener.open(), count -> raw += count);
        try {
            return counting(compression.expand(bytes), this::expand);
        } catch (IOException e) {
            bytes.close();
            throw e;
        }
    }

    private Compression compression() throws IOException {
        try (InputStream in = opener.open()) {
            return Compression.of(in.readNBytes(Compression.MAGIC_BYTES));
        }
    }

    /** The input as a file, copied if necessary, for formats that need random access. */
    public Path asFile() throws IOException {
        if (copy == null && (file == null || compression() != Compression.NONE)) {
            copy = Spool.temporaryFile();
            try (InputStream in = open();
                    OutputStream out = Files.newOutputStream(copy)) {
                lastReading();
                in.transferTo(out);
            }
        }
        Path found = copy != null ? copy : requireNonNull(file);
        raw = copy != null ? raw : Files.size(found);
        return found;
    }

    /** Declares that the input will not be opened again, so a pipe need no longer be spooled. */
    public void lastReading() {
        Optional.ofNullable(spool).ifPresent(Spool::stop);
    }

    public boolean isRegularFile() {
        return file != null;
    }

    public long rawBytes() {
        return raw;
    }

    public long expandedBytes() {
        return expanded;
    }

    @Override
    public void close() throws IOException {
        try (Spool closing = spool) {
            if (copy != null) {
                Files.deleteIfExists(copy);
            }
        }
    }

    private void expand(long count) {
        expanded += count;
        if (archive != null) {
            archive.expand(count);
        } else if (count > 0 && expanded > ALWAYS_ALLOWED_BYTES && expanded / MAX_EXPANSION > raw) {
            throw new BadInputException("the file expands to over " + MAX_EXPANSION
                    + " times its size, which real data does not; if you trust it, unpack it first.");
        }
    }

    private static InputStream counting(InputStream source, LongConsumer counter) {
        return new FilterInputStream(source) {

            @Override
            public int read(byte[] into, int from, int maxCount) throws IOException {
                int count = super.read(into, from, maxCount);
                counter.accept(Math.max(0, count));
                return count;
            }

            /** GZIPInputStream looks for a further member only if this is positive, and a pipe cannot know what follows. */
            @Override
            public int available() {
                return 1;
            }
        };
    }
}
