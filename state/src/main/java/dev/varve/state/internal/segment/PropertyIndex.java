package dev.varve.state.internal.segment;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.Frame;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.codec.LongColumn;
import dev.varve.state.internal.storage.StoredFile;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/**
 * Maps a property's key and value to the vertices that ever set it, on themselves or on an out-edge. Each element of a list counts as a value. An entry is a
 * 31-bit hash and a vertex, so readers must still check each vertex. Entries are stored in pages of sorted runs, and a
 * look-up reads one page of each run.
 */
public record PropertyIndex(List<Page> pages) {
    private static final int RUN = 1 << 19;
    private static final int PAGE = 1 << 10;

    /** The entries for a range of hashes. */
    record Page(Frame frame, int entries, int firstHash, int lastHash) {}

    /** The text by which a value is compared. Equal numbers get the same text. */
    public static String text(Object value) {
        return value instanceof Double number
                ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                : value.toString();
    }

    public static int hash(boolean ofEdge, String key, String text) {
        CRC32C crc = new CRC32C();
        crc.update(((ofEdge ? "e" : "v") + key + '\0' + text).getBytes(UTF_8));
        return (int) (crc.getValue() >>> 1);
    }

    void find(StoredFile file, int hash, IntConsumer vertices) {
        for (Page page : pages) {
            if (page.firstHash <= hash && hash <= page.lastHash) {
                ByteSource in = page.frame.read(file);
                long[] gaps = new long[page.entries];
                long[] owners = new long[page.entries];
                LongColumn.read(in, gaps, 0, gaps.length);
                LongColumn.read(in, owners, 0, owners.length);
                long current = page.firstHash;
                for (int i = 0; i < gaps.length; i++) {
                    current += gaps[i];
                    if (current == hash) {
                        vertices.accept((int) owners[i]);
                    }
                }
            }
        }
    }

    static PropertyIndex readFrom(ByteSource root) {
        return new PropertyIndex(
                root.getList(in -> new Page(Frame.readFrom(in), in.getCount(), in.getCount(), in.getCount())));
    }

    /** Builds the index while its segment is written. */
    static final class Writer {
        private final FramedFile file;
        private final LongArrayList run = new LongArrayList();
        private final List<Page> pages = new ArrayList<>();

        Writer(FramedFile file) {
            this.file = file;
        }

        void add(int vertex, boolean ofEdge, String key, Object value) {
            if (value instanceof List<?> list) {
                list.forEach(element -> add(vertex, ofEdge, key, element));
            } else {
                run.add((long) hash(ofEdge, key, text(value)) << 32 | vertex);
            }
        }

        void endRunIfFull() throws IOException {
            if (run.size() >= RUN) {
                endRun();
            }
        }

        void finish(ByteSink root) throws IOException {
            endRun();
            root.putList(pages, (page, out) -> {
                page.frame.writeTo(out);
                IntStream.of(page.entries, page.firstHash, page.lastHash).forEach(out::putUnsigned);
            });
        }

        private void endRun() throws IOException {
            long[] entries = run.toLongArray();
            Arrays.sort(entries);
            int size = 0;
            for (long entry : entries) {
                if (size == 0 || entry != entries[size - 1]) {
                    entries[size++] = entry;
                }
            }
            for (int first = 0; first < size; first += PAGE) {
                int count = Math.min(PAGE, size - first);
                long[] gaps = new long[count];
                long[] owners = new long[count];
                for (int i = 0; i < count; i++) {
                    gaps[i] = i == 0 ? 0 : (entries[first + i] >> 32) - (entries[first + i - 1] >> 32);
                    owners[i] = (int) entries[first + i];
                }
                ByteSink page = new ByteSink();
                LongColumn.write(gaps, count, page);
                LongColumn.write(owners, count, page);
                int lastHash = (int) (entries[first + count - 1] >> 32);
                pages.add(new Page(file.append(page), count, (int) (entries[first] >> 32), lastHash));
            }
            run.clear();
        }
    }
}
