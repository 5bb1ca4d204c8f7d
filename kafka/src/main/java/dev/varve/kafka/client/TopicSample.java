package dev.varve.kafka.client;

import static dev.varve.schemas.BadInputException.quote;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads some records of a topic. It joins no group and commits nothing, so no consumer notices. */
public final class TopicSample {
    private static final Duration TIME_LIMIT = Duration.ofSeconds(8);
    private static final int MIN_FROM_EACH_PARTITION = 10;
    private static final long MAX_BYTES = 16 << 20;

    private TopicSample() {}

    /**
     * About {@code count} records, evenly from all partitions; fewer if there are no more, or if they are large.
     *
     * @param from the first offset to read in each partition
     */
    public static List<ConsumerRecord<byte[], byte[]>> read(
            KafkaSettings settings, String topic, Map<Integer, Long> from, int count) {
        Properties properties =
                settings.properties(Map.of("isolation.level", "read_committed", "allow.auto.create.topics", "false"));
        properties.keySet().removeAll(List.of("group.id", "group.instance.id"));
        properties.putAll(
                Map.of("enable.auto.commit", "false", "auto.offset.reset", "earliest", "fetch.max.wait.ms", "20"));
        try (KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            List<TopicPartition> partitions = from.keySet().stream()
                    .map(partition -> new TopicPartition(topic, partition))
                    .toList();
            consumer.assign(partitions);
            from.forEach((partition, offset) -> consumer.seek(new TopicPartition(topic, partition), offset));
            return poll(
                    consumer,
                    new HashMap<>(consumer.endOffsets(partitions, TIME_LIMIT)),
                    Math.max(MIN_FROM_EACH_PARTITION, count / partitions.size()));
        } catch (KafkaException e) {
            throw settings.failure("read the topic " + quote(topic), e);
        }
    }

    /** @param ends for the partitions that are still being read */
    private static List<ConsumerRecord<byte[], byte[]>> poll(
            KafkaConsumer<byte[], byte[]> consumer, Map<TopicPartition, Long> ends, int quota) {
        List<ConsumerRecord<byte[], byte[]>> sample = new ArrayList<>();
        Map<Integer, Integer> counts = new HashMap<>();
        long bytes = 0;
        for (long start = System.nanoTime();
                !ends.isEmpty() && bytes < MAX_BYTES && System.nanoTime() - start < TIME_LIMIT.toNanos(); ) {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(50))) {
                if (counts.merge(record.partition(), 1, Integer::sum) <= quota) {
                    sample.add(record);
                    bytes += record.serializedValueSize();
                }
            }
            List<TopicPartition> done = ends.entrySet().stream()
                    .filter(end -> counts.getOrDefault(end.getKey().partition(), 0) >= quota
                            || consumer.position(end.getKey(), TIME_LIMIT) >= end.getValue())
                    .map(Map.Entry::getKey)
                    .toList();
            consumer.pause(done);
            done.forEach(ends::remove);
        }
        sample.sort(Comparator.comparingInt(ConsumerRecord::partition));
        return sample;
    }
}
