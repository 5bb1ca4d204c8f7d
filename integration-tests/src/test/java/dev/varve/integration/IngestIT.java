package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.formats.write.ActivityJson;
import dev.varve.kafka.client.Topics;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.schemas.TimeScale;
import dev.varve.state.SealedSnapshot;
import dev.varve.testkit.Await;
import dev.varve.testkit.Histories;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What the streaming job does when nothing crashes. */
@Timeout(180)
class IngestIT {

    @TempDir
    Path home;

    private LiveGraph live;

    @BeforeEach
    void makeTopic() {
        live = new LiveGraph(home);
    }

    @Test
    void continuesAnImportAndCountsLateActivitiesAtTheirOwnTime() {
        live.importFirst(Histories.random(9, 500, 60), false);
        live.sendRandom(2000, 0);
        Varve.run(live.command("--until-end", "--max-out-of-order", "1h")).rows();
        assertThat(live.stream().counts().late()).isZero();
        live.sendRandom(700, -5000);
        assertThat(Varve.run(live.command("--until-end", "--parallelism", 3)).err())
                .contains("Ingested 700 activities, 700 of them late");
        live.assertExact();
        assertThat(LongStream.rangeClosed(3, live.store.latest().commit())
                        .flatMap(commit -> live.store.atCommit(commit).earliestChange().stream())
                        .min())
                .hasValue(-35_000);
        assertThat(Varve.run(live.command("--until-end")).err()).contains("Ingested 0 activities");
        Varve.run("clone", "--graph", live.folder, "--at", "1970-01-01", home.resolve("past"))
                .rows();
        assertThat(Varve.run(Stream.of(live.command("--until-end"))
                                .map(word -> word.equals(live.folder) ? home.resolve("past") : word)
                                .toArray())
                        .err())
                .contains("a clone as of a time");
        assertThat(Varve.run("snapshots", "--graph", live.folder).rows().get(0))
                .matches("1969-12-31T23:59:25Z," + live.topic + ",\\d+,\\d+,\\d+");
    }

    @Test
    void onlyPeriodsWithActivitiesAreListedWhereverCheckpointsFall() {
        try (LiveGraph.Running running = live.start(1, null, live.settings(Duration.ofHours(1)))) {
            // Each wait makes a checkpoint fall while the watermark's last boundary ends an empty period.
            for (long time : List.of(1500L, 4500L, 9500L)) {
                byte[] edge = ActivityJson.toBytes(Activity.edge(time, Op.ADD_EDGE, "a", "b"), TimeScale.DATES);
                IntStream.range(0, 3).forEach(partition -> live.sendRaw(partition, edge));
                Await.until(() -> live.stream().position().sealed() == time - 500);
            }
        }

        assertThat(live.store.latest().sealed())
                .extracting(SealedSnapshot::time)
                .containsExactly(2000L, 5000L);
    }

    @Test
    void idlePartitionsAQuietTopicAndAGapOfYearsDoNotHoldUpSeals() {
        try (LiveGraph.Running running = live.start(2)) {
            // One source, and so one partition, that is never silent for long.
            for (long time = 500; live.stream().position().sealed() < 2000; time += 100) {
                live.send(List.of(Activity.edge(time, Op.ADD_EDGE, "a", "b")));
                assertThat(time).isLessThan(200_000);
            }
            live.send(List.of(Activity.edge(TimeScale.DATES.parse("2024-01-01T00:00:00.5"), Op.ADD_EDGE, "a", "c")));
            live.awaitSealed();
            assertThat(running.end()).isNotDone();
        }
        live.assertExact();
        assertThat(live.store.latest().sealed())
                .hasSizeLessThan(250)
                .last()
                .extracting(SealedSnapshot::time)
                .isEqualTo(TimeScale.DATES.parse("2024-01-01T00:00:01"));
    }

    @Test
    void compactionAndExpiryRunBesideTheJobWhichResumesFromTheGroups() {
        try (LiveGraph.Running running = live.start(2)) {
            CompletableFuture<Varve.Outcome> compacted = null;
            for (int round = 0; compacted == null || !compacted.isDone(); round++) {
                live.sendRandom(100, 1000L * round);
                live.awaitStored();
                compacted = round == 3
                        ? CompletableFuture.supplyAsync(
                                () -> Varve.run("compact", "--graph", live.folder, "--retain", "0s"))
                        : compacted;
            }
            assertThat(compacted.join().err()).contains("in 1 group");
            assertThat(running.end()).isNotDone();
        }
        live.sendRandom(100, 0);
        Varve.run(live.command("--until-end")).rows();
        live.assertExact();
    }

    @Test
    void badRecordsGoToTheDeadLetterTopicAndDragNothing() throws IOException {
        List<byte[]> bad = List.of(
                new byte[] {(byte) 0xff, 0, 1},
                new byte[0],
                "x".repeat(600_000).getBytes(UTF_8),
                "{\"src\":\"a\",\"dst\":\"b\",\"time\":\"2999-01-01\"}".getBytes(UTF_8));
        bad.forEach(value -> live.sendRaw(1, value));
        live.sendRandom(100, 0);
        Path config = Files.writeString(
                home.resolve("shared.properties"),
                "value.serializer=org.apache.kafka.common.serialization.StringSerializer");
        assertThat(Varve.run(live.command("--until-end", "--kafka-config", config))
                        .err())
                .contains("Ingested 100 activities", "rejected 4", "sealed through 1970-01-01T00:01:2");
        live.assertExact();
        List<ConsumerRecord<byte[], byte[]>> letters = live.read(live.topic + ".dead-letters");
        assertThat(letters).extracting(ConsumerRecord::value).containsExactlyElementsOf(bad);
        assertThat(letters)
                .extracting(letter -> header(letter, "partition") + "@" + header(letter, "offset"))
                .containsExactly("1@0", "1@1", "1@2", "1@3");
        assertThat(header(letters.get(2), "reason")).contains("600000 bytes");
        assertThat(header(letters.get(3), "reason")).contains("2999");
    }

    @Test
    void publishesEachVersionAndSealAndCutsAHubsVersionIntoParts() throws IOException {
        live.send(IntStream.range(0, 5000)
                .mapToObj(i -> Activity.edge(1500, Op.ADD_EDGE, "hub", "v" + i))
                .toList());
        Varve.run(live.command(
                        "--until-end",
                        "--changes-topic",
                        live.topic + ".changes",
                        "--max-out-of-order",
                        "1h",
                        "--checkpoint-every",
                        "1h"))
                .rows();
        live.send(List.of(
                Activity.edge(3500, Op.REMOVE_EDGE, "hub", "v1"), Activity.edge(1200, Op.ADD_EDGE, "hub", "late")));
        Varve.run(live.command("--until-end", "--changes-topic", live.topic + ".changes", "--checkpoint-every", "1h"))
                .rows();
        List<JsonNode> changes = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : live.read(live.topic + ".changes")) {
            changes.add(new ObjectMapper().readTree(record.value()));
        }
        List<JsonNode> versions = changes.stream()
                .filter(change -> change.path("type").asText().equals("version"))
                .toList();
        assertThat(versions)
                .extracting(v -> v.path("as_of").asText().substring(17) + " " + v.path("part") + "/" + v.path("parts")
                        + " " + v.path("revises") + " " + v.path("previous").asText("-"))
                .containsExactly(
                        "02Z 1/3 false -",
                        "02Z 2/3 false -",
                        "02Z 3/3 false -",
                        "02Z 1/1 true -",
                        "04Z 1/1 false 1970-01-01T00:00:02Z");
        assertThat(versions.stream()
                        .mapToInt(version -> version.path("activities").size())
                        .sum())
                .isEqualTo(5002);
        assertThat(versions.get(4).path("activities"))
                .singleElement()
                .asString()
                .contains("remove_edge", "v1");
        assertThat(changes.stream().filter(change -> change.has("commit")).distinct())
                .extracting(seal -> seal.path("as_of").asText().substring(17) + " " + seal.path("activities") + " "
                        + seal.path("changed_vertices"))
                .containsExactly("02Z 5000 1", "02Z 1 0", "04Z 1 1");
    }

    @Test
    void aSecondJobIsRefusedHereAndFencesTheFirstFromElsewhere() {
        live.sendRandom(300, 0);
        try (LiveGraph.Running first = live.start(1)) {
            live.awaitStored();
            assertThat(Varve.run(live.command("--until-end")).err()).contains("another job is already ingesting");
            live.sendRandom(300, 60_000);
            Varve.run(live.command("--until-end", "--checkpoint-dir", home.resolve("elsewhere")))
                    .rows();
            assertThatThrownBy(first.end()::join).hasMessageContaining("another job has taken over");
        }
        live.assertExact();
    }

    @Test
    void deletedOffsetsAndARecreatedTopicAreLoudUntilAccepted() throws Exception {
        byte[] edge = "{\"src\":\"a\",\"dst\":\"b\"}".getBytes(UTF_8);
        live.sendRaw(0, edge);
        Varve.run(live.command("--until-end")).rows();
        live.sendRaw(0, edge);
        live.sendRaw(0, edge);
        try (Admin admin = Admin.create(live.kafka.properties(Map.of()));
                Topics topics = new Topics(live.kafka)) {
            admin.deleteRecords(Map.of(new TopicPartition(live.topic, 0), RecordsToDelete.beforeOffset(2)))
                    .all()
                    .get();
            Varve.Outcome refused = Varve.run(live.command("--until-end"));
            assertThat(refused.exit()).isEqualTo(1);
            assertThat(refused.err())
                    .contains("deleted offsets 1 to 1 of partition 0")
                    .hasLineCount(1);
            assertThat(Varve.run(live.command("--until-end", "--accept-gap")).err())
                    .contains("Ingested 1 activity");

            try (LiveGraph.Running running = live.start(1)) {
                admin.deleteTopics(List.of(live.topic)).all().get();
                Await.until(() -> topics.id(live.topic).isEmpty());
                topics.createIfAbsent(live.topic, Optional.of(3), Map.of());
                assertThatThrownBy(running.end()::join).hasMessageContaining("recreated");
            }
        }
        live.sendRaw(0, edge);
        assertThat(Varve.run(live.command("--until-end")).err())
                .contains("recreated")
                .hasLineCount(1);
        Varve.run(live.command("--until-end", "--accept-gap")).rows();
        assertThat(live.stored()).isEqualTo(3);
    }

    @Test
    void aMissingTopicAnUnreachableBrokerAndAnotherPeriodAreNamed() throws IOException {
        Varve.Outcome missing = Varve.run(
                "ingest",
                "--graph",
                live.folder,
                "--bootstrap-servers",
                SharedBroker.INSTANCE.address(),
                "--topic",
                "nope",
                "--snapshot-every",
                "1s");
        assertThat(missing.exit()).isEqualTo(2);
        assertThat(missing.err()).contains("no topic 'nope'").hasLineCount(1);
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String address = "127.0.0.1:" + silent.getLocalPort();
            Varve.Outcome unreachable = Varve.run(
                    "ingest",
                    "--graph",
                    live.folder,
                    "--bootstrap-servers",
                    address,
                    "--topic",
                    "t",
                    "--snapshot-every",
                    "1s");
            assertThat(unreachable.exit()).isEqualTo(1);
            assertThat(unreachable.err())
                    .contains("no Kafka broker answers at " + address)
                    .hasLineCount(1);
        }
        assertThat(Varve.run(live.command("--until-end", "--from-savepoint", home))
                        .err())
                .contains("leave out --from-savepoint");
        assertThat(live.folder).doesNotExist();
        Varve.run(live.command("--until-end")).rows();
        assertThat(Varve.run(Stream.of(live.command())
                                .map(word -> word.equals("1s") ? "1d" : word)
                                .toArray())
                        .err())
                .contains("every 1s");
    }

    @Test
    void produceKeepsTheOrderOfTiesAcrossPartitionsAndRunsAndSendsNothingOfABadFile() {
        Object[] produce = {
            "produce",
            "-",
            "--bootstrap-servers",
            SharedBroker.INSTANCE.address(),
            "--topic",
            live.topic,
            "--encoding",
            "json",
            "--rate",
            1000
        };
        assertThat(Varve.piping("a b 1\nc d x\n", produce).err()).contains("standard input, line 2");
        String adds = IntStream.range(0, 20)
                .mapToObj(i -> "add_edge,v" + i + ",z,7\n")
                .collect(Collectors.joining());
        assertThat(Varve.piping("op,src,dst,time\n" + adds, produce).err())
                .contains("Sent 20 activities", "--time-unit ticks");
        Varve.piping("op,src,dst,time\nremove_vertex,z,,7\nadd_edge,v3,z,7\n", produce)
                .rows();
        Varve.run(
                        "ingest",
                        "--graph",
                        live.folder,
                        "--bootstrap-servers",
                        SharedBroker.INSTANCE.address(),
                        "--topic",
                        live.topic,
                        "--snapshot-every",
                        5,
                        "--time-unit",
                        "ticks",
                        "--until-end")
                .rows();
        assertThat(Varve.run("export", "--graph", live.folder).rows()).containsExactly("7,v3,z,,1");
        assertThat(live.stored()).isEqualTo(22);
    }

    private static String header(ConsumerRecord<byte[], byte[]> letter, String name) {
        return new String(letter.headers().lastHeader("varve." + name).value(), UTF_8);
    }
}
