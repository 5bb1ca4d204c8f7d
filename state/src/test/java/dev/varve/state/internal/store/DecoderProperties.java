package dev.varve.state.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.varve.state.StoreException;
import dev.varve.state.internal.codec.ByteSink;
import dev.varve.state.internal.codec.ByteSource;
import dev.varve.state.internal.codec.DoubleColumn;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.codec.LongColumn;
import dev.varve.state.internal.codec.PropertyCodec;
import dev.varve.state.internal.commit.Manifest;
import dev.varve.testkit.TemporaryFolder;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Even if a checksum misses the damage, a decoder terminates, allocates little, and throws only StoreException. */
class DecoderProperties {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final int MAX_BYTES = 4 << 20;
    private static final int MUTATIONS = 1500;

    @Property(tries = 1, seed = "1")
    void aCommit(@ForAll long seed) throws IOException {
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            Store store = Store.at(folder.path());
            Writes.prepare(store);
            fuzz(
                    seed,
                    out -> {
                        byte[] bytes = store.latest().manifest().encode().toArray();
                        out.putRaw(bytes, 0, bytes.length);
                    },
                    bytes -> Manifest.readFrom(new ByteSource(bytes), FramedFile.FORMAT_VERSION));
        }
    }

    @Property(tries = 1, seed = "2")
    void properties(@ForAll long seed) {
        byte[] encoded = PropertyCodec.encode(Map.of("a", 1L, "b", 0.5, "c", "text", "d", true));
        fuzz(seed, encoded, PropertyCodec::decode);
    }

    @Property(tries = 3, seed = "3")
    void columnsAndCompressedText(@ForAll long seed) {
        Random random = new Random(seed);
        ByteSink text = new ByteSink();
        text.putText("again and ".repeat(40));
        fuzz(
                seed,
                out -> {
                    LongColumn.write(
                            random.longs(20, 0, 50).map(bits -> 1L << bits / 3).toArray(), 20, out);
                    DoubleColumn.write(random.longs(5).toArray(), 5, out);
                    out.putCompressed(text);
                },
                bytes -> {
                    ByteSource in = new ByteSource(bytes);
                    LongColumn.read(in, new long[20], 0, 20);
                    DoubleColumn.read(in, new long[5], 5);
                    in.getCompressed().getText();
                });
    }

    private static void fuzz(long seed, Consumer<ByteSink> writer, Consumer<byte[]> decoder) {
        ByteSink out = new ByteSink();
        writer.accept(out);
        fuzz(seed, out.toArray(), decoder);
    }

    private static void fuzz(long seed, byte[] whole, Consumer<byte[]> decoder) {
        decoder.accept(whole);
        Random random = new Random(seed);
        int refused = 0;
        for (int i = 0; i < MUTATIONS; i++) {
            byte[] bytes = whole.clone();
            int at = random.nextInt(bytes.length);
            // A run of set bits makes a count of millions.
            Arrays.fill(bytes, at, Math.min(bytes.length, at + random.nextInt(5)), (byte) -1);
            bytes[random.nextInt(bytes.length)] ^= (byte) random.nextInt(256);
            long before = THREADS.getCurrentThreadAllocatedBytes();
            try {
                decoder.accept(bytes);
            } catch (StoreException e) {
                assertThat(e).hasMessageContaining("is damaged");
                refused++;
            }
            assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(MAX_BYTES);
        }
        assertThat(refused).isGreaterThan(MUTATIONS / 10);
    }
}
