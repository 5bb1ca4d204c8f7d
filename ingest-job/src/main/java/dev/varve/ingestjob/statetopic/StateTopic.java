package dev.varve.ingestjob.statetopic;

import static dev.varve.schemas.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.kafka.client.RecordSender;
import dev.varve.kafka.client.Topics;
import dev.varve.schemas.BadInputException;
import dev.varve.state.internal.commit.StreamPosition;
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

    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final StateSettings settings;

    /**
     * How the topic ends.
     *
     * @param seal null unless every partition ends with the same seal
     * @param asOf that of the last record, or {@link StreamPosition#NEVER}
     * @param isWhole whether Kafka has deleted no record
     * @param end changes with every record that is committed, and is 0 if there is none
     */
    record Tail(@Nullable StatePosition seal, long asOf, boolean isWhole, long end) {
        /** Whether nothing was ever published. */
        boolean isBlank() {
            return isWhole && end == 0;
        }
    }

    StateTopic(StateSettings settings) {
        this.settings = settings;
    }

    /** One partition keeps all records in order, and a consumer needs every one of them. */
    public static void createIfAbsent(Topics topics, String name) {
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

    static Header header(StatePosition position) {
        return new RecordHeader(POSITION, Base64.getEncoder().encode(position.encode()));
    }

    /** A producer that has fenced all earlier ones, and ended their transactions. */
    KafkaProducer<byte[], byte[]> takeOver() {
        Properties properties = settings.kafka().properties(RecordSender.DEFAULTS);
        properties.setProperty("transactional.id", "varve-state-" + settings.topic());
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
            throw settings.kafka().failure("start transactions on " + quote(settings.topic()), e);
        }
    }

    /** @throws StreamConflictException if the topic has other records than a state topic's */
    Tail tail() {
        return withConsumer((consumer, partitions) -> {
            Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions);
            Set<Optional<StatePosition>> seals = new HashSet<>();
            long asOf = StreamPosition.NEVER;
            long end = 0;
            for (TopicPartition partition : partitions) {
                ConsumerRecord<byte[], byte[]> last = last(consumer, partition, starts.getOrDefault(partition, 0L));
                if (last != null) {
                    seals.add(Optional.ofNullable(last.headers().lastHeader(POSITION))
                            .map(header ->
                                    StatePosition.decode(Base64.getDecoder().decode(header.value()))));
                    asOf = Math.max(asOf, parse(last).asOf());
                    end += last.offset() + 1;
                }
            }
            return new Tail(
                    seals.size() == 1 ? seals.iterator().next().orElse(null) : null,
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

    private static boolean isControl(ConsumerRecord<byte[], byte[]> record) {
        return record.key() == null || record.key().length == 0;
    }

    private StateRecords.Parsed parse(ConsumerRecord<byte[], byte[]> record) {
        return StateRecords.parse(record.value(), settings.scale())
                .orElseThrow(() -> new StreamConflictException("the topic " + quote(settings.topic())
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
        Properties properties =
                settings.kafka().properties(Map.of("max.poll.records", "5000", "fetch.max.wait.ms", "20"));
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
            List<TopicPartition> partitions = consumer.partitionsFor(settings.topic()).stream()
                    .map(each -> new TopicPartition(each.topic(), each.partition()))
                    .toList();
            if (partitions.isEmpty()) {
                throw new StreamConflictException(
                        "the topic " + quote(settings.topic()) + " is gone; start the job again, which makes it anew.");
            }
            return reader.apply(consumer, partitions);
        } catch (KafkaException e) {
            throw settings.kafka().failure("read the topic " + quote(settings.topic()), e);
        }
    }
}
