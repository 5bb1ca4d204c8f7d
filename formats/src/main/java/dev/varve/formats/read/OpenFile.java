package dev.varve.formats.read;

import dev.varve.formats.binary.TypedRows;
import dev.varve.formats.input.Input;
import dev.varve.formats.input.TextFile;
import dev.varve.formats.json.JsonRows;
import dev.varve.formats.mapping.ColumnNaming;
import dev.varve.formats.mapping.ReadOptions;
import dev.varve.formats.mapping.RowSource;
import dev.varve.formats.table.MatrixRows;
import dev.varve.formats.table.TableRows;
import dev.varve.formats.table.VertexList;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** An open file, with the decoder chosen from its first bytes and lines. */
final class OpenFile implements Closeable {
    private static final String ZIP = "504b0304";
    private static final String AVRO = "4f626a01";
    private static final String PARQUET = "50415231";

    private final Input input;
    private final MessageDigest digest = sha256();
    private final @Nullable TextFile text;
    final RowSource rows;

    OpenFile(Input input, ReadOptions options, boolean vertices, Consumer<Message> notes) throws IOException {
        this.input = input;
        String magic = input.magic();
        boolean typed = magic.equals(AVRO) || magic.equals(PARQUET);
        ColumnNaming columnNaming = new ColumnNaming(options, vertices, true);
        if (typed && columnNaming.isPositional()) {
            throw BadInputException.of("the file's columns have names; use {map=ROLE=NAME} in place of {columns}.");
        } else if (typed) {
            text = null;
            rows = TypedRows.open(input.asFile(), magic.equals(AVRO), columnNaming);
            return;
        }
        InputStream bytes = input.open();
        try {
            text = new TextFile(new DigestInputStream(bytes, digest), options.encoding(), notes);
            rows = rowsOf(text, columnNaming, notes);
        } catch (IOException | RuntimeException e) {
            bytes.close();
            throw e;
        }
    }

    /** Passes the input to the receiver or, if it is a zip archive, each file in it. */
    static void forEachPart(Input input, Consumer<Message> notes, Consumer<Input> receiver) throws IOException {
        if (!input.magic().equals(ZIP)) {
            receiver.accept(input);
            return;
        }
        try (ZipFile zip = new ZipFile(input.asFile().toFile(), StandardCharsets.ISO_8859_1)) {
            if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("mimetype") != null) {
                throw new BadInputException("this is a spreadsheet or a document; save it as CSV.");
            }
            Stream<? extends ZipEntry> files = zip.stream().filter(entry -> !entry.isDirectory());
            List<String> names = files.map(ZipEntry::getName).toList();
            if (Set.copyOf(names).size() < names.size()) {
                throw new BadInputException("the archive holds two files with the same name; unpack it.");
            }
            for (String name : InputPaths.dataAmong(names, notes)) {
                ZipEntry entry = zip.getEntry(name);
                try (Input part = input.entry(
                        name.replaceAll("\\p{Cntrl}", "?"), () -> checked(zip.getInputStream(entry), entry))) {
                    receiver.accept(part);
                }
            }
        }
    }

    /** The SHA-256 of the decompressed bytes. Call it only after all rows have been read. */
    byte[] digest() throws IOException {
        if (text == null) {
            try (InputStream bytes = new DigestInputStream(Files.newInputStream(input.asFile()), digest)) {
                bytes.transferTo(OutputStream.nullOutputStream());
            }
        }
        return digest.digest();
    }

    @Override
    public void close() throws IOException {
        try (TextFile closing = text) {
            rows.close();
        }
    }

    private RowSource rowsOf(TextFile file, ColumnNaming columnNaming, Consumer<Message> notes) throws IOException {
        if (JsonRows.isJson(file.sample())) {
            return new JsonRows(file, columnNaming);
        } else if (columnNaming.ofVertices() && VertexList.isOne(file, columnNaming)) {
            return new VertexList(file);
        } else if (!columnNaming.ofVertices() && !columnNaming.isPositional() && MatrixRows.isDeclared(file.sample())) {
            return new MatrixRows(file, notes);
        }
        return new TableRows(file, columnNaming, () -> input.expandedBytes() < ActivityFiles.SAMPLE_BYTES, notes);
    }

    /** Verifies the entry's checksum, which {@link ZipFile} does not do. */
    private static InputStream checked(InputStream in, ZipEntry entry) {
        return new CheckedInputStream(in, new CRC32()) {
            @Override
            public int read(byte[] into, int from, int maxCount) throws IOException {
                int count = super.read(into, from, maxCount);
                if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
                    throw new IOException("a checksum does not match");
                }
                return count;
            }
        };
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
