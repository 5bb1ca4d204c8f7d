package dev.varve.ingestjob;

import dev.varve.state.internal.commit.StreamPosition;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.function.SerializableSupplier;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads and decodes the topic. The Kafka connector finds the partitions and assigns them, and a {@link TopicReader} reads them. */
public final class TopicSource implements Source<IngestRecord, KafkaPartitionSplit, KafkaSourceEnumState> {
    private static final Map<String, String> DEFAULTS = Map.ofEntries(
            Map.entry("isolation.level", "read_committed"),
            Map.entry("max.poll.records", "5000"),
            Map.entry("allow.auto.create.topics", "false"),
            Map.entry("partition.discovery.interval.ms", "10000"));

    private final KafkaSource<byte[]> connector;
    private final IngestSettings settings;
    private final SerializableSupplier<StreamPosition> stored;

    private TopicSource(IngestSettings settings, SerializableSupplier<StreamPosition> stored) {
        this.settings = settings;
        this.stored = stored;
        KafkaSourceBuilder<byte[]> builder = KafkaSource.<byte[]>builder()
                .setProperties(settings.kafka().properties(DEFAULTS))
                .setTopics(settings.topic())
                .setStartingOffsets(new FromZero())
                .setDeserializer(KafkaRecordDeserializationSchema.valueOnly(ByteArrayDeserializer.class));
        connector = (settings.untilEnd() ? builder.setBounded(OffsetsInitializer.latest()) : builder).build();
    }

    /** @param stored gives the store's position whenever a task starts */
    public static DataStream<IngestRecord> read(
            StreamExecutionEnvironment flink, IngestSettings settings, SerializableSupplier<StreamPosition> stored) {
        return flink.fromSource(
                        new TopicSource(settings, stored),
                        WatermarkStrategy.noWatermarks(),
                        "Kafka: " + settings.topic(),
                        TypeInformation.of(IngestRecord.class))
                .uid("kafka");
    }

    @Override
    public SourceReader<IngestRecord, KafkaPartitionSplit> createReader(SourceReaderContext context) {
        Properties properties = settings.kafka().properties(DEFAULTS);
        // An offset that Kafka no longer has fails the job; it is never skipped.
        properties.setProperty("auto.offset.reset", "none");
        properties.setProperty("enable.auto.commit", "false");
        return TopicReader.of(properties, settings, stored.get(), context);
    }

    @Override
    public Boundedness getBoundedness() {
        return connector.getBoundedness();
    }

    @Override
    public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
            SplitEnumeratorContext<KafkaPartitionSplit> context) {
        return connector.createEnumerator(context);
    }

    @Override
    public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
            SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state) throws IOException {
        return connector.restoreEnumerator(context, state);
    }

    @Override
    public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
        return connector.getSplitSerializer();
    }

    @Override
    public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
        return connector.getEnumeratorCheckpointSerializer();
    }

    /** The readers move on to the store's offsets. */
    private record FromZero() implements OffsetsInitializer {
        @Override
        public Map<TopicPartition, Long> getPartitionOffsets(
                Collection<TopicPartition> partitions, PartitionOffsetsRetriever retriever) {
            return partitions.stream().collect(Collectors.toMap(each -> each, each -> 0L));
        }

        @Override
        public OffsetResetStrategy getAutoOffsetResetStrategy() {
            return OffsetResetStrategy.NONE;
        }
    }
}
