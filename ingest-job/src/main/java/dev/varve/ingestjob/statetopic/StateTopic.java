package dev.varve.ingestjob.statetopic;

import static dev.varve.schemas.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.client.RecordSender;
import dev.varve.kafka.client.Topics;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import dev.varve.schemas.TimeScale;
import dev.varve.state.StoreException;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.stream.StreamConflictException;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Makes, reads and takes over the state topic. */
public final class StateTopic {
    /** The header of a seal that holds its {@link StatePosition}, in Base64. */
    private static final String POSITION = "varve.position";

    /** The header of a seal that holds {@link StateSettings#run}. */
    private static final String RUN = "varve.run";

    private static final int BATCH_BYTES = 256 << 10;
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final KafkaSettings kafka;
    private final String name;
    private final TimeScale scale;

    /**
     * How the topic ends.
     *
     * @param seal null unless every partition ends with the same seal
     * @param run that of the job that published the seal; empty without one
     * @param asOf that of the last record, or {@link StreamPosition#NEVER}
     * @param isWhole whether all of each vertex's records are there, in one partition: Kafka has deleted none, and no partition was added
     * @param end changes with every record that is committed and when partitions are added, and is 0 if there is no record
     */
    record Tail(@Nullable StatePosition seal, String run, long asOf, boolean isWhole, long end) {
        /** Whether nothing was ever published. */
        boolean isBlank() {
            return isWhole && end == 0;
        }

        /** Whether it ends with a seal of another input topic than this one. */
        boolean followsOtherThan(String sourceTopic) {
            return seal != null && !run.startsWith(sourceTopic + " ");
        }

        /** For an empty topic that has replaced one with consumers. */
        Tail afterDeletion() {
            return new Tail(seal, run, asOf, false, end);
        }
    }

    public StateTopic(KafkaSettings kafka, String name, TimeScale scale) {
        this.kafka = kafka;
        this.name = name;
        this.scale = scale;
    }

    StateTopic(StateSettings settings) {
        this(settings.kafka(), settings.topic(), settings.scale());
    }

    /** A name for a job's run, which also says whose seals it publishes. */
    public static String newRun(String sourceTopic) {
        return sourceTopic + " " + UUID.randomUUID();
    }

    /** Warns if the topic ends with another job's seal, or will lose records. */
    public void check(Store store, String sourceTopic, Consumer<Message> warnings) {
        try (Topics topics = new Topics(kafka)) {
            if (topics.id(name).isEmpty()) {
                return;
            }
            Tail tail = tail();
            StatePosition seal = tail.seal();
            if (seal != null
                    && (!store.exists() || store.disowns(seal.commit()) || tail.followsOtherThan(sourceTopic))) {
                warnings.accept(Message.of(
                        "%s was last written for another graph or input topic, and this job takes it over; if both are in use, give each its own {state-topic}.",
                        quote(name)));
            }
            if (topics.expiresRecords(name)) {
                warnings.accept(Message.of(
                        "Kafka deletes old records of %s, after which a new consumer gets only part of the graph; set the topic's retention.ms and retention.bytes to -1.",
                        quote(name)));
            }
        }
    }

    /** Makes and checks the topic before a job starts, and returns its {@link Tail#end}. */
    public long prepare(Topics topics) {
        createIfAbsent(topics);
        return tail().end();
    }

    /** One partition keeps all records in order, and a consumer needs every one of them. */
    void createIfAbsent(Topics topics) {
        Map<String, String> config = new HashMap<>(RecordSender.OUTPUT_TOPIC_CONFIG);
        config.put(TopicConfig.RETENTION_MS_CONFIG, "-1");
        config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
        topics.createIfAbsent(name, Optional.of(1), config);
        if (topics.isCompacted(name)) {
            throw BadInputException.of(
                    "the topic %s is compacted, which would drop differences; name a new one in {state-topic}.",
                    quote(name));
        }
    }

    static List<Header> headers(StatePosition position, String run) {
        return List.of(
                new RecordHeader(POSITION, Base64.getEncoder().encode(position.encode())),
                new RecordHeader(RUN, run.getBytes(UTF_8)));
    }

    /**
     * A producer that has fenced all earlier ones, and ended their transactions.
     *
     * @param maxRecordBytes what the topic accepts
     */
    KafkaProducer<byte[], byte[]> takeOver(int maxRecordBytes) {
        int largest = Math.max(RecordSender.MAX_RECORD_BYTES, maxRecordBytes);
        Map<String, String> defaults = new HashMap<>(RecordSender.DEFAULTS);
        defaults.put("max.request.size", Integer.toString(largest));
        // The producer would split a larger batch into batches of the same size, and try them for ever.
        defaults.put("batch.size", Integer.toString(Math.min(BATCH_BYTES, maxRecordBytes)));
        defaults.put("buffer.memory", Long.toString(2L * largest));
        Properties properties = kafka.properties(defaults);
        properties.setProperty("transactional.id", "varve-state-" + name);
        properties.setProperty("enable.idempotence", "true");
        properties.setProperty("acks", "all");
        properties.putIfAbsent("transaction.timeout.ms", "300000");
        // Each transaction begins while the brokers are still ending the last, and must try again.
        properties.putIfAbsent("retry.backoff.ms", "10");
        KafkaProducer<byte[], byte[]> producer = null;
        try {
            producer = new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
            producer.initTransactions();
            return producer;
        } catch (KafkaException e) {
            if (producer != null) {
                producer.close(Duration.ZERO);
            }
            throw kafka.failure("start transactions on " + quote(name), e);
        }
    }

    /** @throws StreamConflictException if the topic has other records than a state topic's */
    Tail tail() {
        return withConsumer((consumer, partitions) -> {
            Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions);
            Set<Optional<StatePosition>> seals = new HashSet<>();
            long asOf = StreamPosition.NEVER;
            String run = "";
            long end = 0;
            boolean anyUnused = false;
            for (TopicPartition partition : partitions) {
                long start = starts.getOrDefault(partition, 0L);
                ConsumerRecord<byte[], byte[]> last = last(consumer, partition, start);
                anyUnused |= last == null && start == 0;
                if (last != null) {
                    seals.add(header(last, POSITION)
                            .map(text ->
                                    StatePosition.decode(Base64.getDecoder().decode(text))));
                    run = header(last, RUN).orElse("");
                    asOf = Math.max(asOf, parse(last).asOf());
                    end += last.offset() + 1;
                }
            }
            // Every seal goes to all partitions, so one without records was added later.
            if (anyUnused && end > 0) {
                return new Tail(null, "", asOf, false, -end);
            }
            return new Tail(
                    seals.size() == 1 ? seals.iterator().next().orElse(null) : null,
                    run,
                    asOf,
                    starts.values().stream().allMatch(start -> start == 0),
                    end);
        });
    }

    /** Applies all committed records of some vertices to a table, as a consumer would. */
    void replay(Predicate<String> wanted, VertexTable table) {
        withConsumer((consumer, partitions) -> {
            for (TopicPartition partition : partitions) {
                // A reset is in every partition, and ends only what came before it there.
                long[] from = {0};
                read(
                        consumer,
                        partition,
                        0,
                        record -> from[0] = isControl(record) && parse(record).isReset() ? record.offset() : from[0]);
                read(consumer, partition, from[0], record -> {
                    if (!isControl(record) && wanted.test(new String(record.key(), UTF_8))) {
                        parse(record).applyTo(table);
                    }
                });
            }
            return table;
        });
    }

    private static Optional<String> header(ConsumerRecord<byte[], byte[]> record, String key) {
        return Optional.ofNullable(record.headers().lastHeader(key)).map(header -> new String(header.value(), UTF_8));
    }

    private static boolean isControl(ConsumerRecord<byte[], byte[]> record) {
        return record.key() == null || record.key().length == 0;
    }

    private StateRecords.Parsed parse(ConsumerRecord<byte[], byte[]> record) {
        return StateRecords.parse(record.value(), scale)
                .orElseThrow(() -> new StreamConflictException("the topic " + quote(name)
                        + " has other records than a state topic's; give --state-topic a new name."));
    }

    /** Looks further and further back, past markers and aborted records. */
    private @Nullable ConsumerRecord<byte[], byte[]> last(
            KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, long start) {
        AtomicReference<@Nullable ConsumerRecord<byte[], byte[]>> last = new AtomicReference<>();
        long end = consumer.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
        for (long back = 8, from = end; last.get() == null && from > start; back *= 16) {
            from = Math.max(start, end - back);
            read(consumer, partition, from, last::set);
        }
        return last.get();
    }

    private static void read(
            KafkaConsumer<byte[], byte[]> consumer,
            TopicPartition partition,
            long from,
            Consumer<ConsumerRecord<byte[], byte[]>> receiver) {
        consumer.assign(List.of(partition));
        consumer.seek(partition, from);
        long end = consumer.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
        long progressAt = System.nanoTime();
        for (long next = from; next < end; ) {
            consumer.poll(POLL).forEach(receiver);
            long before = next;
            next = consumer.position(partition);
            progressAt = next > before ? System.nanoTime() : progressAt;
            if (System.nanoTime() - progressAt > PATIENCE.toNanos()) {
                throw new TimeoutException("no records come");
            }
        }
    }

    private <T> T withConsumer(BiFunction<KafkaConsumer<byte[], byte[]>, List<TopicPartition>, T> reader) {
        Properties properties = kafka.properties(Map.of("max.poll.records", "5000", "fetch.max.wait.ms", "20"));
        properties.remove("group.id");
        properties.putAll(Map.of(
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "none",
                "enable.auto.commit",
                "false",
                "allow.auto.create.topics",
                "false"));
        try (var consumer = new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            List<TopicPartition> partitions = consumer.partitionsFor(name).stream()
                    .map(each -> new TopicPartition(each.topic(), each.partition()))
                    .toList();
            if (partitions.isEmpty()) {
                throw new StoreException(
                        "the topic " + quote(name) + " was deleted, so the job restarts to make it anew.");
            }
            return reader.apply(consumer, partitions);
        } catch (KafkaException e) {
            throw kafka.failure("read the topic " + quote(name), e);
        }
    }
}
