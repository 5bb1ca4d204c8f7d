package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.broker.EmbeddedBroker;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.testkit.Await;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Processes and brokers that go away without warning. */
@Timeout(240)
@Tag("extended")
class CrashIT {
    @TempDir
    Path home;

    @Test
    void theSameCommandResumesAfterKillNineWithOrWithoutItsCheckpoint() throws Exception {
        LiveGraph live = new LiveGraph(home);
        assertThat(killWhileIngesting(live, 2, 0)).doesNotContain("Resuming");
        assertThat(killWhileIngesting(live, 3, 40_000))
                .contains("Resuming from the checkpoint")
                .doesNotContain("cannot be used");
        ScratchFolder.deleteTree(live.folder.resolve("checkpoints"));
        assertThat(killWhileIngesting(live, 1, 80_000)).doesNotContain("Resuming");

        try (Stream<Path> files = Files.walk(live.folder.resolve("checkpoints"))) {
            for (Path metadata :
                    files.filter(file -> file.endsWith("_metadata")).toList()) {
                Files.writeString(metadata, "damaged");
            }
        }
        try (StateConsumer consumer = new StateConsumer(live);
                LiveGraph.Running running =
                        live.start(2, null, live.settings(Duration.ofMillis(500), "", consumer.topic))) {
            live.awaitSealed();
            consumer.awaitNewest();
            assertThat(consumer.count("seal")).isGreaterThan(50);
            assertThat(running.notes()).last().asString().contains("cannot be used");
        }
        live.assertExact();
    }

    @Test
    void theJobRidesOutARestartOfTheBroker() {
        EmbeddedBroker first = new EmbeddedBroker(home.resolve("kafka"), 0, Map.of());
        LiveGraph live = new LiveGraph(first, home);
        live.sendRandom(2000, 0);
        try (LiveGraph.Running running = live.start(2)) {
            try (first) {
                Await.until(() -> live.stored() > 0);
                live.sendRandom(2000, 30_000);
            }
            try (EmbeddedBroker second = new EmbeddedBroker(home.resolve("kafka"), first.port(), Map.of())) {
                live.sendRandom(2000, 60_000);
                live.awaitSealed();
                assertThat(running.end()).isNotDone();
            }
        }
        live.assertExact();
    }

    /** Kills the process just after it has committed something, with more on its way. Returns what it said. */
    private String killWhileIngesting(LiveGraph live, int parallelism, long shift) throws Exception {
        Path log = Files.createTempFile(home, "log", "");
        Process job = Varve.process(
                        List.of(Varve.QUICK_START, "-Xmx512m", "-Djava.io.tmpdir=" + home),
                        live.command(
                                "--parallelism",
                                parallelism,
                                "--checkpoint-every",
                                "100ms",
                                "--state-topic",
                                live.topic + ".state"))
                .redirectOutput(log.toFile())
                .start();
        try {
            for (int round = 0; round < 2; round++) {
                live.sendRandom(1000, shift + 10_000 * round);
                live.awaitStored();
            }
            long before = live.stored();
            for (int sent = 0; live.stored() == before; sent++) {
                live.sendRandom(200, shift + 20_000);
                assertThat(sent).isLessThan(500);
            }
            live.sendRandom(200, shift + 20_000);
        } finally {
            job.destroyForcibly().waitFor();
        }
        return Files.readString(log);
    }
}
