package dev.varve.ingestjob;

import static java.util.Objects.requireNonNull;

import dev.varve.kafka.wire.RecordDecoder;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Spelling;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.segment.EdgeOwner;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads and decodes the topic, with a watermark for each partition. */
public final class TopicSource {
    private static final Map<String, String> DEFAULTS = Map.ofEntries(
            Map.entry("isolation.level", "read_committed"),
            Map.entry("max.poll.records", "5000"),
            Map.entry("allow.auto.create.topics", "false"),
            Map.entry("partition.discovery.interval.ms", "10000"),
            Map.entry("register.consumer.metrics", "false"));

    private TopicSource() {}

    /** @param start where to begin unless a checkpoint is restored */
    public static DataStream<IngestRecord> read(
            StreamExecutionEnvironment flink, IngestSettings settings, StreamPosition start) {
        KafkaSourceBuilder<IngestRecord> source = KafkaSource.<IngestRecord>builder()
                .setProperties(settings.kafka().properties(DEFAULTS))
                .setTopics(settings.topic())
                .setStartingOffsets(new StoredOffsets(start))
                .setDeserializer(new Decoding(settings));
        if (settings.untilEnd()) {
            source.setBounded(OffsetsInitializer.latest());
        }
        return flink.fromSource(source.build(), watermarks(settings), "Kafka: " + settings.topic())
                .uid("kafka");
    }

    private static WatermarkStrategy<IngestRecord> watermarks(IngestSettings settings) {
        WatermarkStrategy<IngestRecord> bounded =
                WatermarkStrategy.forBoundedOutOfOrderness(Duration.ofMillis(settings.outOfOrder()));
        WatermarkStrategy<IngestRecord> ofActivities = bounded.withIdleness(settings.idleTimeout());
        WatermarkStrategy<IngestRecord> ofRecords =
                context -> new IgnoringRejected(ofActivities.createWatermarkGenerator(context));
        return ofRecords.withTimestampAssigner((record, kafkaTimestamp) -> record.time);
    }

    /** A rejected record neither moves the watermark nor keeps its partition from going idle. */
    private record IgnoringRejected(WatermarkGenerator<IngestRecord> inner)
            implements WatermarkGenerator<IngestRecord> {
        @Override
        public void onEvent(IngestRecord record, long time, WatermarkOutput output) {
            if (record.problem == null) {
                inner.onEvent(record, time, output);
            }
        }

        @Override
        public void onPeriodicEmit(WatermarkOutput output) {
            inner.onPeriodicEmit(output);
        }
    }

    /** An offset that Kafka no longer has fails the job; it is never skipped. */
    private record StoredOffsets(StreamPosition start) implements OffsetsInitializer {
        @Override
        public Map<TopicPartition, Long> getPartitionOffsets(
                Collection<TopicPartition> partitions, PartitionOffsetsRetriever retriever) {
            return partitions.stream().collect(Collectors.toMap(each -> each, each -> start.offset(each.partition())));
        }

        @Override
        public OffsetResetStrategy getAutoOffsetResetStrategy() {
            return OffsetResetStrategy.NONE;
        }
    }

    private static final class Decoding implements KafkaRecordDeserializationSchema<IngestRecord> {
        private final IngestSettings settings;
        private transient @Nullable RecordDecoder decoder;

        Decoding(IngestSettings settings) {
            this.settings = settings;
        }

        @Override
        public void open(DeserializationSchema.InitializationContext context) {
            decoder = new RecordDecoder(settings.rules());
        }

        @Override
        public void deserialize(ConsumerRecord<byte[], byte[]> consumed, Collector<IngestRecord> out) {
            IngestRecord record = new IngestRecord();
            record.partition = consumed.partition();
            record.offset = consumed.offset();
            try {
                Activity activity = requireNonNull(decoder).decode(consumed.value(), consumed.timestamp());
                record.vertex = EdgeOwner.of(settings.directed(), activity);
                record.time = activity.time();
                record.bytes = StateCodec.encode(activity);
            } catch (BadInputException e) {
                record.problem = e.message().spell(Spelling.COMMAND_LINE);
                record.time = consumed.timestamp();
                record.key = consumed.key();
                record.bytes = consumed.value();
            }
            out.collect(record);
        }

        @Override
        public TypeInformation<IngestRecord> getProducedType() {
            return TypeInformation.of(IngestRecord.class);
        }
    }
}
