package dev.varve.formats.read;

import static java.util.Objects.requireNonNull;

import dev.varve.formats.input.Input;
import dev.varve.formats.input.Libraries;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarFile;

/** Opens zip and tar archives. An Excel workbook is a zip archive too, and is left whole. */
final class Archives {
    private static final String ZIP = "PK\3\4";
    private static final int TAR_MAGIC_AT = 257;

    private Archives() {}

    static boolean isZip(Input input) throws IOException {
        return input.head().startsWith(ZIP);
    }

    /** Passes the input to the receiver or, if it is an archive, each file in it. */
    static void forEachPart(Input input, Consumer<Message> notes, Consumer<Input> receiver) throws IOException {
        if (isZip(input)) {
            unzip(input, notes, receiver);
        } else if (input.head().startsWith("ustar", TAR_MAGIC_AT)
                && input.head().indexOf(0) >= 0) {
            untar(input, notes, receiver);
        } else {
            receiver.accept(input);
        }
    }

    /** @throws BadInputException unless the zip archive is a workbook that expands no more than any file may */
    static void requireWorkbook(Input input) throws IOException {
        try (ZipFile zip = open(input)) {
            if (!isDocument(zip) || zip.getEntry("xl/workbook.xml") == null) {
                throw new BadInputException(
                        isDocument(zip)
                                ? "this is a document, or a spreadsheet other than xlsx; save it as xlsx or CSV."
                                : "this is an archive within an archive; unpack it.");
            }
            for (ZipEntry entry : Collections.list(zip.entries())) {
                try (Input part = input.entry("", () -> checked(zip.getInputStream(entry), entry));
                        InputStream bytes = part.open()) {
                    bytes.transferTo(OutputStream.nullOutputStream());
                }
            }
        }
    }

    private static void unzip(Input input, Consumer<Message> notes, Consumer<Input> receiver) throws IOException {
        try (ZipFile zip = open(input)) {
            if (isDocument(zip)) {
                receiver.accept(input);
                return;
            }
            Stream<? extends ZipEntry> files = zip.stream().filter(entry -> !entry.isDirectory());
            forEach(
                    input,
                    files.map(entry -> Map.<String, Input.Opener>entry(
                                    entry.getName(), () -> checked(zip.getInputStream(entry), entry)))
                            .toList(),
                    notes,
                    receiver);
        }
    }

    private static void untar(Input input, Consumer<Message> notes, Consumer<Input> receiver) throws IOException {
        Path file = input.asFile();
        try (TarFile tar = Libraries.decoding(() -> new TarFile(file))) {
            Stream<TarArchiveEntry> files = tar.getEntries().stream()
                    .filter(entry -> entry.isFile() && !entry.isSymbolicLink() && !entry.isLink());
            forEach(
                    input,
                    files.map(entry -> Map.<String, Input.Opener>entry(
                                    entry.getName().replaceFirst("^\\./", ""), () -> tar.getInputStream(entry)))
                            .toList(),
                    notes,
                    receiver);
        }
    }

    private static void forEach(
            Input archive,
            List<Map.Entry<String, Input.Opener>> files,
            Consumer<Message> notes,
            Consumer<Input> receiver)
            throws IOException {
        Map<String, Input.Opener> byName = new HashMap<>();
        files.forEach(file -> byName.put(file.getKey(), file.getValue()));
        if (byName.size() < files.size()) {
            throw new BadInputException("the archive holds two files with the same name; unpack it.");
        }
        for (String name : InputPaths.dataAmong(List.copyOf(byName.keySet()), notes)) {
            try (Input part = archive.entry(name.replaceAll("\\p{Cntrl}", "?"), requireNonNull(byName.get(name)))) {
                receiver.accept(part);
            }
        }
    }

    private static ZipFile open(Input input) throws IOException {
        return new ZipFile(input.asFile().toFile(), StandardCharsets.ISO_8859_1);
    }

    private static boolean isDocument(ZipFile zip) {
        return zip.getEntry("[Content_Types].xml") != null || zip.getEntry("mimetype") != null;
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
}
