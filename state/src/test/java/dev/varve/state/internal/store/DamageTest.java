package dev.varve.state.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.schemas.Snapshots;
import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.commit.ReceiptIndex;
import dev.varve.state.query.GraphQueries;
import dev.varve.state.query.TimeRange;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamageTest {
    private static final Snapshots TIMES = Snapshots.at(0, 50_000, 100_000);

    @TempDir
    Path folder;

    private List<Object> right;

    /** It has every kind of file. */
    @BeforeEach
    void makeAStore() throws IOException {
        Store store = Store.at(folder);
        Writes.prepare(store);
        for (Writes write : List.of(Writes.INGEST, Writes.IMPORT, Writes.CLEAN_UP)) {
            write.apply(store);
        }
        right = answers();
    }

    @Test
    void aFlippedOrMissingByteGivesTheRightAnswerOrNamesTheFile() throws IOException {
        int refusals = 0;
        for (Path file : Stores.files(folder)) {
            byte[] whole = Files.readAllBytes(file);
            for (int i = 0; i < whole.length; i++) {
                byte[] flipped = whole.clone();
                flipped[i] ^= (byte) (1 << i % 8);
                for (byte[] damaged : List.of(flipped, i % 2 == 0 ? Arrays.copyOf(whole, i) : without(whole, i))) {
                    Files.write(file, damaged);
                    refusals += isRefused(file) ? 1 : 0;
                }
            }
            Files.write(file, whole);
        }
        assertThat(refusals).isGreaterThan(1000);
    }

    @Test
    void aMissingFileGivesTheRightAnswerOrIsNamed() throws IOException {
        List<Path> needed = new ArrayList<>();
        for (Path file : Stores.files(folder)) {
            byte[] whole = Files.readAllBytes(file);
            Files.delete(file);
            if (isRefused(file)) {
                needed.add(file);
            }
            Files.write(file, whole);
        }
        assertThat(needed)
                .as("all but the hint and the mark of expiry")
                .hasSize(Stores.files(folder).size() - 2)
                .hasSizeGreaterThan(6);
    }

    @Test
    void aCopyIsWholeAndHoldsItsSealsAndReceiptsInItsOwnFirstCommit(@TempDir Path other) throws IOException {
        Store store = Store.at(folder);
        Store copy = Store.at(other);
        StoreView first = store.latest().copyTo(copy);
        assertThat(Writes.contents(copy)).isEqualTo(Writes.contents(store));
        assertThat(first.sealed()).hasSize(80).allMatch(seal -> seal.commit() == 1);
        assertThat(first.sealedAfter(1)).isEmpty();
        assertThat(new ReceiptIndex(copy.storage()).earlier(List.of(new Receipt("first 0", "", 0)), first.manifest()))
                .containsExactly(new Receipt("first 0", "", 1));
    }

    @Test
    void aNewerFormatIsRefusedByName() throws IOException {
        Path commit = Stores.files(folder.resolve("commits")).get(0);
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(commit)).putInt(4, 99);
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.array(), 0, 8);
        Files.write(commit, bytes.putInt(8, (int) checksum.getValue()).array());
        assertThatThrownBy(() -> Store.at(folder).latest())
                .hasMessageContaining("format version 99")
                .hasMessageContaining("upgrade");
    }

    private List<Object> answers() throws IOException {
        Store store = Store.at(folder);
        StoreView graph = store.latest();
        List<Object> all = new ArrayList<>(List.of(
                Stores.edges(graph, TIMES),
                graph.sealed(),
                new ReceiptIndex(store.storage()).earlier(List.of(new Receipt("first 0", "", 0)), graph.manifest())));
        GraphQueries.of(graph).changes(new TimeRange(0, 20_000), all::add);
        GraphQueries.of(graph).findVertices("p0", "red", TIMES, all::add);
        return all;
    }

    private static byte[] without(byte[] bytes, int index) {
        return ByteBuffer.allocate(bytes.length - 1)
                .put(bytes, 0, index)
                .put(bytes, index + 1, bytes.length - index - 1)
                .array();
    }

    private boolean isRefused(Path damaged) throws IOException {
        try {
            assertThat(answers()).isEqualTo(right);
            return false;
        } catch (StoreException | NoSuchFileException e) {
            assertThat(e).hasMessageContaining(damaged.toString());
            return true;
        }
    }
}
