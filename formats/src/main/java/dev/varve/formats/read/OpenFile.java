package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.input.Input;
import dev.varve.formats.input.TextFile;
import dev.varve.formats.mapping.RowSource;
import dev.varve.schemas.Message;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file's records, and the digest of its bytes. */
final class OpenFile implements Closeable {
    private final Input input;
    private final MessageDigest digest = sha256();
    private final @Nullable TextFile text;
    final RowSource rows;

    /** Opens the records of a text. */
    interface Decoder {
        RowSource open(TextFile text) throws IOException;
    }

    /** For a format that reads the file by itself. */
    OpenFile(Input input, RowSource rows) {
        this.input = input;
        this.rows = rows;
        text = null;
    }

    OpenFile(Input input, @Nullable Charset encoding, Consumer<Message> notes, Decoder decoder) throws IOException {
        this.input = input;
        InputStream bytes = input.open();
        try {
            text = new TextFile(new DigestInputStream(bytes, digest), encoding, notes);
            rows = decoder.open(text);
        } catch (IOException | RuntimeException e) {
            bytes.close();
            throw e;
        }
    }

    /**
     * The SHA-256 of the decompressed bytes. Call it only after all rows have been read.
     *
     * @param context whatever else decides which activities the file gives
     */
    byte[] digest(String context) throws IOException {
        if (text == null) {
            try (InputStream bytes = new DigestInputStream(Files.newInputStream(input.asFile()), digest)) {
                bytes.transferTo(OutputStream.nullOutputStream());
            }
        }
        return digest.digest(context.getBytes(UTF_8));
    }

    @Override
    public void close() throws IOException {
        try (TextFile closing = text) {
            rows.close();
        }
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
