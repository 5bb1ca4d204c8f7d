package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.broker.EmbeddedBroker;
import dev.varve.formats.mapping.TimeLimits;
import dev.varve.ingestjob.EmbeddedIngest;
import dev.varve.ingestjob.IngestSettings;
import dev.varve.kafka.ActivityProducer;
import dev.varve.kafka.Encoding;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.client.RecordSender;
import dev.varve.kafka.client.Topics;
import dev.varve.kafka.wire.RecordRules;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Snapshots;
import dev.varve.schemas.Span;
import dev.varve.schemas.TimeScale;
import dev.varve.state.internal.commit.StreamEntry;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreImport;
import dev.varve.state.internal.store.StoreView;
import dev.varve.testkit.Await;
import dev.varve.testkit.Histories;
import dev.varve.testkit.NaiveSnapshot;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobStatus;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** A topic of its own and a store to ingest it into, with a record of what the graph should then hold. */
final class LiveGraph {
    static final Span PERIOD = Span.parse("1s");

    final String topic;
    final Path folder;
    final Store store;
    final KafkaSettings kafka;

    private final Path home;
    private final List<Activity> imported = new ArrayList<>();
    private final List<Activity> sent = new ArrayList<>();
    private int sentCount;

    LiveGraph(Path home) {
        this(SharedBroker.INSTANCE, home);
    }

    LiveGraph(EmbeddedBroker broker, Path home) {
        this(broker, home, "t" + UUID.randomUUID(), home.resolve("a graph"));
    }

    LiveGraph(EmbeddedBroker broker, Path home, String topic, Path folder) {
        this.home = home;
        this.topic = topic;
        this.folder = folder;
        store = Store.at(folder);
        kafka = new KafkaSettings(broker.address(), Map.of());
        try (Topics topics = new Topics(kafka)) {
            topics.createIfAbsent(topic, Optional.of(3), Map.of());
        }
    }

    void importFirst(List<Activity> activities, boolean directed) {
        imported.addAll(activities);
        write(store, activities, directed);
    }

    /** A random history, moved in time. */
    void sendRandom(int count, long shift) {
        send(Histories.moved(Histories.random(sent.size(), count, 60), shift).stream()
                .sorted(Comparator.comparingLong(a -> a.time() / 20_000))
                .toList());
    }

    /** In both encodings, numbered so that the order of ties does not depend on partitions. */
    void send(List<Activity> activities) {
        try (ActivityProducer avro = ActivityProducer.connect(kafka.servers(), topic);
                ActivityProducer json = ActivityProducer.connect(kafka.servers(), topic, Encoding.JSON, Map.of())) {
            for (Activity activity : activities) {
                sent.add(activity.withSeq(10 + sentCount++));
                (sent.size() % 3 == 0 ? json : avro).send(sent.get(sent.size() - 1));
            }
        }
    }

    /** Expects the graph to lack some activities from now on. */
    void forget(Predicate<Activity> erased) {
        imported.removeIf(erased);
        sent.removeIf(erased);
    }

    void sendRaw(int partition, byte[] value) {
        try (RecordSender sender = new RecordSender(kafka)) {
            sender.send(new ProducerRecord<>(topic, partition, "k".getBytes(UTF_8), value));
        }
    }

    List<ConsumerRecord<byte[], byte[]>> read(String name) {
        return read(kafka, name);
    }

    static List<ConsumerRecord<byte[], byte[]>> read(KafkaSettings kafka, String name) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        try (var consumer = new KafkaConsumer<>(
                kafka.properties(Map.of("auto.offset.reset", "earliest")),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
            consumer.assign(consumer.partitionsFor(name).stream()
                    .map(each -> new TopicPartition(name, each.partition()))
                    .toList());
            Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
            while (ends.keySet().stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            }
        }
        return records;
    }

    Object[] command(Object... more) {
        return Stream.concat(
                        Stream.of(
                                "ingest",
                                "--graph",
                                folder,
                                "--bootstrap-servers",
                                kafka.servers(),
                                "--topic",
                                topic,
                                "--snapshot-every",
                                "1s"),
                        Stream.of(more))
                .toArray();
    }

    IngestSettings settings(Duration idleTimeout) {
        return settings(idleTimeout, "");
    }

    IngestSettings settings(Duration idleTimeout, String changesTopic) {
        return settings(idleTimeout, changesTopic, "");
    }

    IngestSettings settings(Duration idleTimeout, String changesTopic, String stateTopic) {
        return new IngestSettings(
                kafka,
                topic,
                true,
                PERIOD,
                0,
                idleTimeout,
                RecordRules.plain(TimeScale.DATES, new TimeLimits(null, Span.parse("1d")), 1 << 19),
                topic + ".dead-letters",
                changesTopic,
                stateTopic,
                false,
                false,
                Duration.ofDays(7));
    }

    /** Starts the job on a cluster and a thread of its own. */
    Running start(int parallelism) {
        return start(parallelism, null);
    }

    Running start(int parallelism, Path savepoint) {
        return start(parallelism, savepoint, settings(Duration.ofMillis(500)));
    }

    Running start(int parallelism, Path savepoint, IngestSettings settings) {
        EmbeddedIngest job = new EmbeddedIngest(
                store,
                settings,
                new EmbeddedIngest.Options(
                        parallelism, Duration.ofMillis(200), folder.resolve("checkpoints"), savepoint));
        List<String> notes = new CopyOnWriteArrayList<>();
        return new Running(
                job, notes, CompletableFuture.runAsync(() -> job.run(notes::add), work -> new Thread(work).start()));
    }

    record Running(EmbeddedIngest job, List<String> notes, CompletableFuture<Void> end) implements AutoCloseable {
        boolean hasRestarted() {
            return job.cluster()
                            .flink()
                            .getExecutionGraph(job.job().orElseThrow())
                            .join()
                            .getStatusTimestamp(JobStatus.RESTARTING)
                    > 0;
        }

        @Override
        public void close() {
            try (job) {
                job.stop();
                end.exceptionally(failure -> null).join();
            }
        }
    }

    StreamEntry stream() {
        return store.latest().manifest().stream(topic).orElseThrow();
    }

    long stored() {
        return store.exists() ? store.latest().activities() : 0;
    }

    boolean isStored() {
        return stored() >= imported.size() + sent.size();
    }

    void awaitStored() {
        Await.until(this::isStored);
    }

    void awaitSealed() {
        awaitStored();
        Await.until(() -> stream().position().sealed() >= stream().position().latest());
    }

    /** The graph equals an import of the same activities, and the counts of all and of each seal are exact. */
    void assertExact() {
        StoreView graph = store.latest();
        Store twin = Store.at(home.resolve("twin" + UUID.randomUUID()));
        StoreView right =
                write(twin, Stream.concat(imported.stream(), sent.stream()).toList(), graph.directed());
        assertThat(graph.activities()).isEqualTo(right.activities());
        assertThat(stream().counts().activities()).isEqualTo(sentCount);
        Snapshots times = Snapshots.evenly(
                40, right.firstTime().orElseThrow(), right.lastTime().orElseThrow());
        assertThat(contents(graph, times)).isEqualTo(contents(right, times));

        Map<Long, List<Activity>> periods = sent.stream()
                .collect(Collectors.groupingBy(
                        a -> -Math.floorDiv(-a.time(), 1000) * 1000, TreeMap::new, Collectors.toList()));
        assertThat(graph.sealed().stream().map(seal -> List.of(seal.time(), seal.activities(), seal.changedVertices())))
                .containsExactlyElementsOf(periods.entrySet().stream()
                        .map(period -> List.of(
                                period.getKey(),
                                (long) period.getValue().size(),
                                period.getValue().stream()
                                        .map(a -> owner(a, graph.directed()))
                                        .distinct()
                                        .count()))
                        .toList());
    }

    private static String owner(Activity a, boolean directed) {
        return directed || !a.op().isEdge()
                ? a.src()
                : Collections.min(List.of(a.src(), a.dst()), NaiveSnapshot.ID_ORDER);
    }

    private List<Object> contents(StoreView graph, Snapshots times) {
        List<Object> all = new ArrayList<>();
        graph.sizes(times, all::add);
        graph.edges(times, all::add);
        sent.stream().map(Activity::src).distinct().limit(10).forEach(id -> all.add(graph.versions(id, times)));
        return all;
    }

    static StoreView write(Store into, List<Activity> activities, boolean directed) {
        try (StoreImport adding = into.startImport(directed)) {
            activities.forEach(adding::add);
            return adding.commit(TimeScale.DATES);
        }
    }
}
