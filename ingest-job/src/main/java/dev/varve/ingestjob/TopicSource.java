package dev.varve.ingestjob;

import static java.util.Objects.requireNonNull;

import dev.varve.formats.mapping.MappedRecord;
import dev.varve.kafka.wire.RecordDecoder;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Spelling;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.segment.EdgeOwner;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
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
                context -> new OfActivities(ofActivities.createWatermarkGenerator(context));
        return ofRecords.withTimestampAssigner((record, kafkaTimestamp) -> record.time);
    }

    /** Only the time of a record that gives activities moves the watermark, and keeps its partition from going idle. */
    private record OfActivities(WatermarkGenerator<IngestRecord> inner) implements WatermarkGenerator<IngestRecord> {
        @Override
        public void onEvent(IngestRecord record, long time, WatermarkOutput output) {
            if (record.isActivity() && !record.ahead) {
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
            decoder = new RecordDecoder(settings.rules(), settings.directed());
        }

        @Override
        public void deserialize(ConsumerRecord<byte[], byte[]> consumed, Collector<IngestRecord> out) {
            MappedRecord mapped;
            try {
                mapped = requireNonNull(decoder)
                        .decode(consumed.key(), consumed.value(), consumed.timestamp())
                        .mapped();
            } catch (BadInputException e) {
                IngestRecord rejected = placeOf(consumed);
                rejected.problem = e.message().spell(Spelling.COMMAND_LINE);
                rejected.key = consumed.key();
                rejected.bytes = consumed.value();
                out.collect(rejected);
                return;
            }
            List<Activity> endings = mapped.endings();
            int count = mapped.activities().size() + endings.size();
            if (count == 0) {
                out.collect(placeOf(consumed));
            }
            for (int i = 0; i < count; i++) {
                IngestRecord record = placeOf(consumed);
                record.ahead = i >= mapped.activities().size();
                record.continued = i + 1 < count;
                Activity activity = record.ahead
                        ? endings.get(i - mapped.activities().size())
                        : mapped.activities().get(i);
                record.vertex = EdgeOwner.of(settings.directed(), activity);
                record.time = activity.time();
                record.bytes = StateCodec.encode(activity);
                out.collect(record);
            }
        }

        private static IngestRecord placeOf(ConsumerRecord<byte[], byte[]> consumed) {
            IngestRecord record = new IngestRecord();
            record.partition = consumed.partition();
            record.offset = consumed.offset();
            record.time = consumed.timestamp();
            return record;
        }

        @Override
        public TypeInformation<IngestRecord> getProducedType() {
            return TypeInformation.of(IngestRecord.class);
        }
    }
}
