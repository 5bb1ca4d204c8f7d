package dev.varve.formats.input;

import static java.util.Objects.requireNonNull;

import com.github.luben.zstd.ZstdInputStream;
import dev.varve.schemas.BadInputException;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of one file, pipe or entry of an archive, which can be read again from their start. It counts what is read and
 * what that expands to.
 */
public final class Input implements Closeable {
    /** Edge lists shrink to about a tenth. */
    private static final int MAX_EXPANSION = 200;

    private static final long ALWAYS_ALLOWED_BYTES = 32 << 20;

    public final String name;
    private final Opener opener;
    private final @Nullable Path file;
    private final @Nullable Input archive;
    private @Nullable Path copy;
    private @Nullable Spool tape;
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

    public static Input ofFile(String name, Path file) {
        return new Input(name, () -> new FileInputStream(file.toFile()), file, null);
    }

    /** What is read of it is kept on disk until {@link #lastReading}. */
    public static Input ofPipe(String name, InputStream pipe) throws IOException {
        Spool tape = new Spool(pipe);
        Input input = new Input(name, tape::rewound, null, null);
        input.tape = tape;
        return input;
    }

    public Input entry(String path, Opener entry) {
        return new Input(name + ": " + path, entry, null, this);
    }

    /** The first four bytes in hexadecimal. */
    public String magic() throws IOException {
        try (InputStream in = opener.open()) {
            return HexFormat.of().formatHex(in.readNBytes(4));
        }
    }

    /** From the start, decompressed. */
    public InputStream open() throws IOException {
        String magic = magic();
        raw = 0;
        expanded = 0;
        InputStream bytes = new Counted(opener.open(), count -> raw += count);
        if (magic.startsWith("1f8b")) {
            return new Counted(new GZIPInputStream(bytes, 1 << 16), this::expand);
        }
        return new Counted(magic.equals("28b52ffd") ? new ZstdInputStream(bytes) : bytes, this::expand);
    }

    /** For a format that is not read from front to back. */
    public Path asFile() throws IOException {
        if (file == null && copy == null) {
            copy = Spool.temporaryFile();
            try (InputStream in = open();
                    OutputStream out = Files.newOutputStream(copy)) {
                lastReading();
                in.transferTo(out);
            }
        }
        Path found = file != null ? file : requireNonNull(copy);
        raw = Files.size(found);
        return found;
    }

    /** Says that it will not be opened again. */
    public void lastReading() {
        Optional.ofNullable(tape).ifPresent(Spool::stop);
    }

    public long rawBytes() {
        return raw;
    }

    public long expandedBytes() {
        return expanded;
    }

    @Override
    public void close() throws IOException {
        try (Spool closing = tape) {
            if (copy != null) {
                Files.deleteIfExists(copy);
            }
        }
    }

    private void expand(long count) {
        expanded += count;
        if (archive != null) {
            archive.expand(count);
        } else if (expanded > ALWAYS_ALLOWED_BYTES && expanded / MAX_EXPANSION > raw) {
            throw new BadInputException("it expands to over " + MAX_EXPANSION
                    + " times its size, as no real data does; if it is sound, unpack it first.");
        }
    }

    private static final class Counted extends FilterInputStream {
        private final LongConsumer counter;

        Counted(InputStream in, LongConsumer counter) {
            super(in);
            this.counter = counter;
        }

        @Override
        public int read(byte[] into, int from, int most) throws IOException {
            int count = super.read(into, from, most);
            counter.accept(Math.max(0, count));
            return count;
        }

        /** Gzip looks for a further member only while this says that there is more, which a pipe cannot know. */
        @Override
        public int available() {
            return 1;
        }
    }
}
