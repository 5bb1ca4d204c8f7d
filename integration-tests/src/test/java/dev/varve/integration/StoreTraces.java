package dev.varve.integration;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.PropertyIndex;
import dev.varve.state.internal.segment.Region;
import dev.varve.state.internal.segment.Segment;
import dev.varve.state.internal.segment.Segments;
import dev.varve.state.internal.storage.MappedFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks for a text in every file of a store, decoding whatever is compressed or encoded. */
final class StoreTraces {
    private StoreTraces() {}

    /** The top folders of the store in which some file holds the text, which must be ASCII. */
    static Set<String> of(String text, Path store) throws IOException {
        for (int attempt = 0; ; attempt++) {
            try (Stream<Path> files = Files.walk(store)) {
                Set<String> found = new TreeSet<>();
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    // Closing a locked file would release this process's lock.
                    if (!file.endsWith("lock") && decoded(file).contains(text)) {
                        found.add(store.relativize(file).getName(0).toString());
                    }
                }
                return found;
            } catch (NoSuchFileException | UncheckedIOException deletedByARunningJob) {
                assertThat(attempt).isLessThan(100);
            }
        }
    }

    /** Whether the index of any segment has an entry for a vertex's property. */
    static boolean isIndexed(String key, String value, Path store) throws IOException {
        try (Stream<Path> files = Files.list(store.resolve("segments"))) {
            for (Path file : files.toList()) {
                if (!Segments.of(Segment.open(file))
                        .withProperty(PropertyIndex.hash(false, key, value))
                        .isEmpty()) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Manifests, receipts, definitions, skipped rows and RocksDB's files hold their text uncompressed. */
    private static String decoded(Path file) throws IOException {
        StringBuilder text = new StringBuilder(Files.readString(file, ISO_8859_1));
        if (file.toString().endsWith(".segment")) {
            Segments segment = Segments.of(Segment.open(file));
            IntStream.range(0, segment.vertices().size())
                    .mapToObj(segment.vertices()::name)
                    .forEach(text::append);
            IntStream.range(0, segment.labels().size())
                    .mapToObj(segment.labels()::name)
                    .forEach(text::append);
            text.append(segment.schema());
            for (ActivityCursor cursor = segment.read(Region.ALL.andProperties()); cursor.next(); ) {
                text.append(cursor.properties());
            }
        } else if (file.toString().contains(".results")) {
            ByteSource root = FramedFile.root(new MappedFile(file), "VRES");
            IntStream.range(0, 3).forEach(header -> root.getUnsigned());
            int length = root.getCount();
            byte[] stored = root.getBytes();
            text.append(new String(stored.length == length ? stored : Zstd.decompress(stored, length), ISO_8859_1));
        }
        return text.toString();
    }
}
