package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.broker.EmbeddedBroker;
import dev.varve.ingestjob.EmbeddedIngest;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import dev.varve.server.Server;
import dev.varve.server.ServerSettings;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.group.VertexOrder;
import dev.varve.state.internal.storage.Locations;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.testkit.Await;
import dev.varve.testkit.Histories;
import dev.varve.testkit.TemporaryFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.core.execution.SavepointFormatType;

/**
 * Writes what this version stores: a store with every kind of file, a savepoint with unsealed activities, the topic's records,
 * and the answers of some commands. Run it once for each new format version, into a new folder beside the others.
 */
final class FormatSample {
    static final String TOPIC = "activities";

    /** By the name of the file that holds each one's output. */
    static final Map<String, String> COMMANDS = Map.of(
            "log.jsonl",
            "export --activities",
            "edges.csv",
            "export --snapshots 6",
            "first-commit.csv",
            "export --commit 1",
            "found.csv",
            "query find --property p0=red --snapshots 6",
            "seals.csv",
            "snapshots",
            "results.csv",
            "continuous results sizes");

    private FormatSample() {}

    /** Takes the new folder. */
    public static void main(String[] args) throws Exception {
        Path sample = Path.of(args[0]);
        try (TemporaryFolder work = TemporaryFolder.create();
                EmbeddedBroker broker = new EmbeddedBroker(work.path().resolve("broker"), 0, Map.of())) {
            LiveGraph live = new LiveGraph(broker, work.path(), TOPIC, sample.resolve("store"));
            live.importFirst(Histories.random(1, 400, 12), true);
            Compaction.run(live.store, new GroupSettings(2, true, true, VertexOrder.DEGREE, 100));
            ContinuousSample.add(live.store, Activity.edge(0, Op.ADD_EDGE, "to be", "reverted"));
            Varve.run(
                            "revert",
                            "--graph",
                            live.folder,
                            "--commit",
                            live.store.latest().commit())
                    .rows();
            for (int i = 0; i < 2; i++) {
                try (StoreImport adding = live.store.startImport(true)) {
                    adding.commit(
                            TimeScale.DATES,
                            IntStream.range(0, 10)
                                    .mapToObj(key -> new Receipt("request " + key, "digest", 0))
                                    .toList(),
                            true);
                }
            }
            Files.move(ingest(live, work.path()), sample.resolve("savepoint"));
            Files.write(
                    sample.resolve("records.txt"),
                    live.read(TOPIC).stream()
                            .map(record -> record.partition() + " "
                                    + Base64.getEncoder().encodeToString(record.value()))
                            .toList());
            Varve.run("continuous", "add", "stats", "--name", "sizes", "--every", "10s", "--graph", live.folder)
                    .rows();
            try (Server server = new Server(Map.of("g", live.store), ServerSettings.local(0, null), failure -> {})) {
                Await.until(() -> Varve.run("continuous", "results", "sizes", "--graph", live.folder)
                                .rows()
                                .size()
                        > 10);
            }
            for (Map.Entry<String, String> command : COMMANDS.entrySet()) {
                Files.writeString(sample.resolve(command.getKey()), answer(command.getValue(), live.folder));
            }
        }
        System.exit(0);
    }

    static String answer(String command, Path store) {
        Varve.Outcome outcome = run(command, store);
        assertThat(outcome.rows()).isNotEmpty();
        return outcome.out();
    }

    static Varve.Outcome run(String command, Path store) {
        return Varve.run(Stream.concat(Stream.of(command.split(" ")), Stream.of("--graph", store))
                .toArray());
    }

    /** Returns the savepoint. */
    private static Path ingest(LiveGraph live, Path work) {
        var options = new EmbeddedIngest.Options(2, Duration.ofMillis(200), work.resolve("checkpoints"), null);
        try (EmbeddedIngest job = new EmbeddedIngest(live.store, live.settings(Duration.ofHours(1)), options)) {
            new Thread(() -> job.run(note -> {})).start();
            for (long shift : List.of(0L, 100_000L)) {
                live.sendRandom(150, shift);
                live.awaitStored();
            }
            String savepoint = job.cluster()
                    .flink()
                    .stopWithSavepoint(job.job().orElseThrow(), work.toString(), false, SavepointFormatType.CANONICAL)
                    .join();
            assertThat(live.stream().position().sealed())
                    .isLessThan(live.stream().position().latest());
            return Locations.localPath(savepoint);
        }
    }
}
