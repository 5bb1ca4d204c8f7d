package dev.varve.kafka.client;

import static dev.varve.schemas.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.varve.schemas.BadInputException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Looks up and creates topics. Calls time out within seconds if no broker answers. */
public final class Topics implements AutoCloseable {
    private static final Pattern NAME = Pattern.compile("(?!\\.\\.?$)[a-zA-Z0-9._-]{1,249}");
    private static final int DEFAULT_MAX_RECORD_BYTES = 1 << 20;

    private final KafkaSettings settings;
    private final Duration timeout;
    private final Admin admin;

    /** A topic's current state: for each partition, the earliest retained offset and the next offset to be written. */
    public record Topic(String name, String id, Map<Integer, Long> starts, Map<Integer, Long> ends) {}

    /** What changes when a topic is made anew, or gets more partitions. */
    public record Layout(String id, int partitions) {}

    public Topics(KafkaSettings settings) {
        this(settings, Duration.ofSeconds(8));
    }

    public Topics(KafkaSettings settings, Duration timeout) {
        this.settings = settings;
        this.timeout = timeout;
        String millis = Long.toString(timeout.toMillis());
        try {
            admin = Admin.create(
                    settings.properties(Map.of("default.api.timeout.ms", millis, "request.timeout.ms", millis)));
        } catch (KafkaException e) {
            throw settings.failure("connect to Kafka", e);
        }
    }

    /** Empty if there is no such topic. */
    public Optional<String> id(String name) {
        return describe(name).map(topic -> topic.topicId().toString());
    }

    /** Empty if there is no such topic. */
    public Optional<Layout> layout(String name) {
        return describe(name)
                .map(topic -> new Layout(
                        topic.topicId().toString(), topic.partitions().size()));
    }

    /** @throws BadInputException if there is no such topic */
    public Topic require(String name) {
        TopicDescription topic = describe(name)
                .orElseThrow(() -> BadInputException.of(
                        "there is no topic %s at %s; check {topic}, or create the topic by sending to it with varve produce.",
                        quote(name), settings));
        String id = topic.topicId().toString();
        List<Integer> partitions =
                topic.partitions().stream().map(each -> each.partition()).toList();
        return new Topic(name, id, offsets(name, partitions, OffsetSpec.earliest()), ends(name, partitions));
    }

    /** The next offset to be written to each of some partitions. The records of open transactions lie before it. */
    public Map<Integer, Long> ends(String name, List<Integer> partitions) {
        return offsets(name, partitions, OffsetSpec.latest());
    }

    /** @param partitions the broker's default if empty */
    public void createIfAbsent(String name, Optional<Integer> partitions, Map<String, String> config) {
        if (describe(name).isPresent()) {
            return;
        }
        NewTopic topic = new NewTopic(name, partitions, Optional.empty()).configs(config);
        var request = admin.createTopics(List.of(topic)).all();
        await("create the topic " + quote(name), request, TopicExistsException.class);
        // The brokers learn of a new topic shortly after the controller does.
        long deadline = System.nanoTime() + timeout.toNanos();
        while (describe(name).isEmpty() && System.nanoTime() < deadline) {
            LockSupport.parkNanos(20_000_000);
        }
    }

    /** The topic's {@code max.message.bytes}, or Kafka's default if the user may not read the topic's configuration. */
    public int maxRecordBytes(String name) {
        return config(name, TopicConfig.MAX_MESSAGE_BYTES_CONFIG)
                .map(Integer::parseInt)
                .orElse(DEFAULT_MAX_RECORD_BYTES);
    }

    /** False if the user may not read the topic's configuration. */
    public boolean isCompacted(String name) {
        return config(name, TopicConfig.CLEANUP_POLICY_CONFIG).orElse("").contains(TopicConfig.CLEANUP_POLICY_COMPACT);
    }

    /** Whether old records are deleted, by age or by size. False if the user may not read the topic's configuration. */
    public boolean expiresRecords(String name) {
        return Stream.of(TopicConfig.RETENTION_MS_CONFIG, TopicConfig.RETENTION_BYTES_CONFIG)
                .anyMatch(key -> !config(name, key).orElse("-1").startsWith("-"));
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    /** @throws BadInputException if the name is not a legal topic name */
    public static String requireName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new BadInputException(
                    quote(name) + " is not a topic's name; use up to 249 letters, digits, '.', '_' and '-'.");
        }
        return name;
    }

    private Optional<String> config(String name, String key) {
        ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, name);
        var request = admin.describeConfigs(List.of(topic)).all();
        return await("describe the topic " + quote(name), request, AuthorizationException.class)
                .map(configs -> requireNonNull(configs.get(topic)).get(key))
                .map(ConfigEntry::value);
    }

    private Optional<TopicDescription> describe(String name) {
        var request = admin.describeTopics(List.of(requireName(name))).allTopicNames();
        return await("describe the topic " + quote(name), request, UnknownTopicOrPartitionException.class)
                .map(topics -> topics.get(name));
    }

    private Map<Integer, Long> offsets(String name, List<Integer> partitions, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> specs = new HashMap<>();
        partitions.forEach(each -> specs.put(new TopicPartition(name, each), which));
        Map<Integer, Long> offsets = new TreeMap<>();
        var request = admin.listOffsets(specs).all();
        var found = await("read the offsets of " + quote(name), request, null).orElse(Map.of());
        found.forEach((partition, info) -> offsets.put(partition.partition(), info.offset()));
        return offsets;
    }

    /** Returns empty if the future fails with the {@code expected} exception. */
    private <T> Optional<T> await(String action, KafkaFuture<T> future, @Nullable Class<? extends Exception> expected) {
        try {
            return Optional.ofNullable(future.get());
        } catch (ExecutionException e) {
            if (expected != null && expected.isInstance(e.getCause())) {
                return Optional.empty();
            }
            throw settings.failure(action, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw settings.failure(action, e);
        }
    }
}
