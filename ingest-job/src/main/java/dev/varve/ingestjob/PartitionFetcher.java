package dev.varve.ingestjob;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.flink.connector.base.source.reader.RecordsBySplits;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.splitreader.SplitReader;
import org.apache.flink.connector.base.source.reader.splitreader.SplitsChange;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Polls Kafka for one source task. Unlike the connector's own reader, it gives the consumer's position along with the
 * records. Only that passes the markers and the aborted records of transactions.
 */
final class PartitionFetcher implements SplitReader<PartitionFetcher.Fetched, KafkaPartitionSplit> {
    private static final Duration POLL = Duration.ofSeconds(1);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final AtomicLong lag;
    private final AtomicReference<Map<TopicPartition, OffsetAndMetadata>> toCommit;
    private final Map<TopicPartition, KafkaPartitionSplit> splits = new HashMap<>();
    private final Map<TopicPartition, Long> reported = new HashMap<>();

    /**
     * @param next the offset to read after these records
     * @param end whether that is where the job stops
     */
    record Fetched(int partition, List<ConsumerRecord<byte[], byte[]>> records, long next, boolean end) {}

    /**
     * @param lag receives the number of offsets yet to be fetched
     * @param toCommit offsets to show to the consumer group's monitoring
     */
    PartitionFetcher(
            Properties properties, AtomicLong lag, AtomicReference<Map<TopicPartition, OffsetAndMetadata>> toCommit) {
        consumer = new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        this.lag = lag;
        this.toCommit = toCommit;
    }

    @Override
    public RecordsWithSplitIds<Fetched> fetch() {
        RecordsBySplits.Builder<Fetched> fetched = new RecordsBySplits.Builder<>();
        List<KafkaPartitionSplit> fresh = splits.values().stream()
                .filter(split -> !reported.containsKey(split.getTopicPartition()))
                .toList();
        if (fresh.isEmpty()) {
            ConsumerRecords<byte[], byte[]> polled = poll();
            for (KafkaPartitionSplit split : List.copyOf(splits.values())) {
                List<ConsumerRecord<byte[], byte[]>> records = polled.records(split.getTopicPartition());
                add(split, records, position(split.getTopicPartition(), records), fetched);
            }
            lag.set(splits.keySet().stream()
                    .mapToLong(partition -> consumer.currentLag(partition).orElse(0))
                    .sum());
        }
        fresh.forEach(split -> add(split, List.of(), split.getStartingOffset(), fetched));
        return fetched.build();
    }

    @Override
    public void handleSplitsChanges(SplitsChange<KafkaPartitionSplit> added) {
        added.splits().forEach(split -> splits.put(split.getTopicPartition(), split));
        consumer.assign(List.copyOf(splits.keySet()));
        added.splits().forEach(split -> consumer.seek(split.getTopicPartition(), split.getStartingOffset()));
    }

    @Override
    public void wakeUp() {
        consumer.wakeup();
    }

    @Override
    public void close() {
        consumer.close(Duration.ofSeconds(1));
    }

    private ConsumerRecords<byte[], byte[]> poll() {
        try {
            Map<TopicPartition, OffsetAndMetadata> offsets = toCommit.getAndSet(Map.of());
            if (!offsets.isEmpty()) {
                consumer.commitAsync(offsets, (committed, onlyForMonitoring) -> {});
            }
            return consumer.poll(POLL);
        } catch (WakeupException e) {
            return ConsumerRecords.empty();
        }
    }

    private long position(TopicPartition partition, List<ConsumerRecord<byte[], byte[]>> records) {
        try {
            return consumer.position(partition, Duration.ZERO);
        } catch (TimeoutException | WakeupException unknownForNow) {
            return records.isEmpty()
                    ? reported.getOrDefault(partition, 0L)
                    : records.get(records.size() - 1).offset() + 1;
        }
    }

    private void add(
            KafkaPartitionSplit split,
            List<ConsumerRecord<byte[], byte[]>> records,
            long position,
            RecordsBySplits.Builder<Fetched> fetched) {
        TopicPartition partition = split.getTopicPartition();
        long stop =
                Math.max(split.getStartingOffset(), split.getStoppingOffset().orElse(Long.MAX_VALUE));
        boolean end = position >= stop;
        if (!Objects.equals(reported.put(partition, position), position)) {
            List<ConsumerRecord<byte[], byte[]>> wanted = end
                    ? records.stream().filter(record -> record.offset() < stop).toList()
                    : records;
            fetched.add(split, new Fetched(partition.partition(), wanted, Math.min(position, stop), end));
        }
        if (end) {
            fetched.addFinishedSplit(split.splitId());
            splits.remove(partition);
            consumer.pause(List.of(partition));
        }
    }
}
