package dev.varve.queries.continuous;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.state.internal.storage.LocalStorage;
import dev.varve.state.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultLogTest {
    @Test
    void itsFilesStayFewAndAReaderThatIsFarBehindCatchesUp(@TempDir Path folder) throws IOException {
        Storage storage = new LocalStorage(folder);
        ResultLog writer = new ResultLog(storage, "q");
        ResultLog reader = new ResultLog(storage, "q");
        for (long step = 0; step < 1030; step++) {
            SnapshotResult result = new SnapshotResult(
                    step + 1, step / 2, step, (int) (step % 2), List.<Object[]>of(new Object[] {step}));
            assertThat(writer.append(step, new RevisionProgress(step, RevisionProgress.ALL_CHECKED), List.of(result)))
                    .isTrue();
            if (step == 70) {
                reader.catchUp();
            }
        }
        assertThat(storage.list("q")).hasSize(2 + 6);
        assertThat(reader.append(71, RevisionProgress.START, List.of())).isFalse();
        assertThat(reader.size()).isEqualTo(515);
        assertThat(reader.at(100).orElseThrow().rows()).containsExactly(new Object[] {201L});
    }
}
