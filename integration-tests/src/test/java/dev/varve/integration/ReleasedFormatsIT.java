package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.broker.EmbeddedBroker;
import dev.varve.kafka.client.RecordSender;
import dev.varve.kafka.client.Topics;
import dev.varve.kafka.wire.RecordDecoder;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.server.Server;
import dev.varve.server.ServerSettings;
import dev.varve.state.SealedSnapshot;
import dev.varve.state.internal.codec.FramedFile;
import dev.varve.state.internal.commit.CommitLog;
import dev.varve.state.internal.commit.Receipt;
import dev.varve.state.internal.commit.ReceiptIndex;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.group.Compaction;
import dev.varve.state.internal.group.GroupSettings;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.store.Store;
import dev.varve.state.query.GraphQueries;
import dev.varve.state.query.TimeRange;
import dev.varve.testkit.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What earlier releases stored still opens. The samples, which {@link FormatSample} wrote, must never be changed. */
@Timeout(180)
class ReleasedFormatsIT {
    private static final Path SAMPLES = Path.of("src/test/samples");

    @TempDir
    Path folder;

    static IntStream versions() {
        return IntStream.rangeClosed(1, FramedFile.FORMAT_VERSION);
    }

    @ParameterizedTest
    @MethodSource("versions")
    void aStoreGivesItsOldAnswersAndTakesNewWrites(int version) throws IOException {
        Path sample = copy(version);
        Path store = sample.resolve("store");
        assertThat(Varve.run("verify", "--graph", store).exit()).isZero();
        assertThat(new ReceiptIndex(Store.at(store).storage())
                        .earlier(
                                List.of(new Receipt("request 3", "", 0)),
                                Store.at(store).latest().manifest()))
                .hasSize(2);
        for (int round = 0; round < 2; round++) {
            for (Map.Entry<String, String> command : FormatSample.COMMANDS.entrySet()) {
                assertSameButForNewColumns(
                        FormatSample.answer(command.getValue(), store), sample.resolve(command.getKey()));
            }
            assertThat(Compaction.run(Store.at(store), GroupSettings.DEFAULTS)).isTrue();
        }
    }

    @ParameterizedTest
    @MethodSource("versions")
    void aSavepointResumesAndSealsWhatItHeldAndTheRecordsStillDecode(int version) throws IOException {
        Path sample = copy(version);
        try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0, Map.of())) {
            LiveGraph live = new LiveGraph(broker, folder, FormatSample.TOPIC, sample.resolve("store"));
            RecordDecoder decoder =
                    new RecordDecoder(live.settings(Duration.ZERO).rules(), true);
            List<Activity> decoded = new ArrayList<>();
            try (RecordSender sender = new RecordSender(live.kafka)) {
                for (String line : Files.readAllLines(sample.resolve("records.txt"))) {
                    byte[] value = Base64.getDecoder().decode(line.substring(2));
                    decoded.addAll(decoder.decode(null, value, -1).mapped().activities());
                    sender.send(new ProducerRecord<>(live.topic, line.charAt(0) - '0', null, value));
                }
            }
            List<Activity> stored = new ArrayList<>();
            GraphQueries.of(live.store.latest()).changes(TimeRange.ALL, stored::add);
            assertThat(stored).containsAll(decoded);
            adoptTopic(live);

            live.send(List.of(Activity.edge(300_000, Op.ADD_EDGE, "after", "resuming")));
            try (LiveGraph.Running job = live.start(3, sample.resolve("savepoint"))) {
                Await.until(() -> live.stream().position().sealed() >= 300_000
                        || job.end().isDone());
                assertThat(job.end()).isNotDone();
            }
            assertThat(live.store.latest().sealed().stream()
                            .mapToLong(SealedSnapshot::activities)
                            .sum())
                    .isEqualTo(decoded.size() + 1);
            assertThat(live.stored()).isEqualTo(stored.size() + 1);
        }
    }

    @ParameterizedTest
    @MethodSource("versions")
    void continuousQueriesKeepTheirDefinitionsAndResultsAndGoOn(int version) throws IOException {
        Path sample = copy(version).resolve("continuous");
        Path store = sample.resolve("store");
        assertThat(sample.resolve("list.csv")).hasContent(FormatSample.answer("continuous list", store));
        for (String name : ContinuousSample.names(version)) {
            assertThat(sample.resolve(name + ".jsonl")).hasContent(ContinuousSample.results(name, store));
            // A name that is taken is refused unless the definition is the same.
            assertThat(ContinuousSample.register(name, store).err()).startsWith("Registered");
        }

        try (Server server = new Server(Map.of("g", Store.at(store)), ServerSettings.local(0, null), failure -> {})) {
            ContinuousSample.add(Store.at(store), ContinuousSample.contact(ContinuousSample.DAYS + 7));
            for (String name : ContinuousSample.names(version)) {
                String stored = Files.readString(sample.resolve(name + ".jsonl"));
                String last = name.equals(ContinuousSample.VIEWED) ? "2024-03-17T22:59:59.999Z" : "2024-03-18";
                Await.until(() -> ContinuousSample.results(name, store).contains(last));
                assertThat(ContinuousSample.results(name, store)).startsWith(stored);
            }
        }
    }

    private static void assertSameButForNewColumns(String answer, Path released) throws IOException {
        List<String> old = Files.readAllLines(released);
        List<String> now = answer.lines().toList();
        if (now.get(0).startsWith(old.get(0) + ",")) {
            assertThat(now).zipSatisfy(old, (line, oldLine) -> assertThat(line).startsWith(oldLine + ","));
        } else {
            assertThat(now).isEqualTo(old);
        }
    }

    /** The new broker has given the topic an id of its own, which would look like a recreated topic's. */
    private static void adoptTopic(LiveGraph live) throws IOException {
        StreamEntry old = live.stream();
        try (Topics topics = new Topics(live.kafka);
                ScratchFolder scratch = live.store.storage().scratch()) {
            StreamEntry adopted = new StreamEntry(
                    old.topic(),
                    topics.require(live.topic).id(),
                    old.rank(),
                    old.period(),
                    old.owner(),
                    old.position(),
                    old.counts(),
                    old.seals());
            new CommitLog(live.store.storage()).commit(scratch, true, next -> next.withStream(adopted));
        }
    }

    private Path copy(int version) throws IOException {
        Path sample = SAMPLES.resolve("format-" + version);
        try (Stream<Path> files = Files.walk(sample)) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve("sample").resolve(sample.relativize(file)));
            }
        }
        return folder.resolve("sample");
    }
}
