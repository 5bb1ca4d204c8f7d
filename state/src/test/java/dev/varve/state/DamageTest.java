package dev.varve.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.schemas.Snapshots;
import dev.varve.testkit.Histories;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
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

    private List<SnapshotEdge> right;

    @BeforeEach
    void makeAStore() {
        Stores.add(GraphStore.at(folder), true, Histories.random(1, 40, 5));
        right = Stores.edges(Stores.add(GraphStore.at(folder), true, Histories.random(2, 40, 5)), TIMES);
    }

    @Test
    void aFlippedOrMissingByteGivesTheRightAnswerOrNamesTheFile() throws IOException {
        int refusals = 0;
        for (Path file : Stores.files(folder)) {
            byte[] whole = Files.readAllBytes(file);
            for (int i = 0; i < whole.length; i++) {
                byte[] flipped = whole.clone();
                flipped[i] ^= (byte) (1 << i % 8);
                for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, i))) {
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
        assertThat(needed).as("the newest commit and both segments").hasSize(3);
    }

    @Test
    void aNewerFormatIsRefusedByName() throws IOException {
        Path commit = folder.resolve("commits/000000000002.commit");
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(commit)).putInt(4, 99);
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.array(), 0, 8);
        Files.write(commit, bytes.putInt(8, (int) checksum.getValue()).array());
        assertThatThrownBy(() -> GraphStore.at(folder).latest())
                .hasMessageContaining("format version 99")
                .hasMessageContaining("upgrade");
    }

    private boolean isRefused(Path damaged) {
        try {
            assertThat(Stores.edges(GraphStore.at(folder).latest(), TIMES)).isEqualTo(right);
            return false;
        } catch (StoreException e) {
            assertThat(e).hasMessageContaining(damaged.toString());
            return true;
        }
    }
}
