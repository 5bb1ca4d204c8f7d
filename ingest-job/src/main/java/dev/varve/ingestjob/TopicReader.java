package dev.varve.ingestjob;

import dev.varve.formats.mapping.MappedRecord;
import dev.varve.kafka.wire.RecordDecoder;
import dev.varve.schemas.Activity;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Spelling;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.segment.EdgeOwner;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.base.source.reader.RecordEmitter;
import org.apache.flink.connector.base.source.reader.SingleThreadMultiplexSourceReaderBase;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplitState;
import org.apache.flink.metrics.groups.OperatorIOMetricGroup;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** One source task. It starts each partition at the store's offset if that is ahead of a checkpoint's, and decodes the records. */
final class TopicReader
        extends SingleThreadMultiplexSourceReaderBase<
                PartitionFetcher.Fetched, IngestRecord, KafkaPartitionSplit, KafkaPartitionSplitState> {
    private final StreamPosition stored;
    private final boolean hasGroup;
    private final AtomicReference<Map<TopicPartition, OffsetAndMetadata>> toCommit;
    private final NavigableMap<Long, List<KafkaPartitionSplit>> checkpoints = new TreeMap<>();

    private TopicReader(
            Properties properties,
            Decoding decoding,
            StreamPosition stored,
            SourceReaderContext context,
            AtomicLong lag,
            AtomicReference<Map<TopicPartition, OffsetAndMetadata>> toCommit) {
        super(() -> new PartitionFetcher(properties, lag, toCommit), decoding, new Configuration(), context);
        this.stored = stored;
        this.toCommit = toCommit;
        hasGroup = properties.containsKey("group.id");
        context.metricGroup().setPendingRecordsGauge(lag::get);
    }

    static TopicReader of(
            Properties properties, IngestSettings settings, StreamPosition stored, SourceReaderContext context) {
        Decoding decoding = new Decoding(
                new RecordDecoder(settings.rules(), settings.directed()),
                settings.directed(),
                context.metricGroup().getIOMetricGroup());
        return new TopicReader(
                properties, decoding, stored, context, new AtomicLong(), new AtomicReference<>(Map.of()));
    }

    @Override
    public void addSplits(List<KafkaPartitionSplit> splits) {
        super.addSplits(splits.stream()
                .map(split -> new KafkaPartitionSplit(
                        split.getTopicPartition(),
                        Math.max(split.getStartingOffset(), stored.offset(split.getPartition())),
                        split.getStoppingOffset().orElse(KafkaPartitionSplit.NO_STOPPING_OFFSET)))
                .toList());
    }

    @Override
    public List<KafkaPartitionSplit> snapshotState(long checkpoint) {
        List<KafkaPartitionSplit> splits = super.snapshotState(checkpoint);
        if (hasGroup) {
            checkpoints.put(checkpoint, splits);
        }
        return splits;
    }

    @Override
    public void notifyCheckpointComplete(long checkpoint) {
        toCommit.set(checkpoints.getOrDefault(checkpoint, List.of()).stream()
                .collect(Collectors.toMap(
                        KafkaPartitionSplit::getTopicPartition,
                        split -> new OffsetAndMetadata(split.getStartingOffset()))));
        checkpoints.headMap(checkpoint, true).clear();
    }

    @Override
    protected void onSplitFinished(Map<String, KafkaPartitionSplitState> finished) {
        // The fetcher has already let go of them, and no others follow.
    }

    @Override
    protected KafkaPartitionSplitState initializedState(KafkaPartitionSplit split) {
        return new KafkaPartitionSplitState(split);
    }

    @Override
    protected KafkaPartitionSplit toSplitType(String id, KafkaPartitionSplitState state) {
        return state.toKafkaPartitionSplit();
    }

    /** Emits all that was fetched of a partition in one call, so no checkpoint falls between the records and their position. */
    private record Decoding(RecordDecoder decoder, boolean directed, OperatorIOMetricGroup metrics)
            implements RecordEmitter<PartitionFetcher.Fetched, IngestRecord, KafkaPartitionSplitState> {
        @Override
        public void emitRecord(
                PartitionFetcher.Fetched fetched, SourceOutput<IngestRecord> out, KafkaPartitionSplitState split) {
            long bytes = 0;
            for (ConsumerRecord<byte[], byte[]> consumed : fetched.records()) {
                decode(consumed, out);
                bytes += Math.max(0, consumed.serializedValueSize());
            }
            IngestRecord position = new IngestRecord();
            position.position = true;
            position.partition = fetched.partition();
            position.offset = fetched.next();
            position.end = fetched.end();
            out.collect(position);
            split.setCurrentOffset(fetched.next());
            // Flink has counted this call as one record.
            metrics.getNumRecordsInCounter().inc(fetched.records().size() - 1L);
            metrics.getNumBytesInCounter().inc(bytes);
        }

        private void decode(ConsumerRecord<byte[], byte[]> consumed, SourceOutput<IngestRecord> out) {
            MappedRecord mapped;
            try {
                mapped = decoder.decode(consumed.key(), consumed.value(), consumed.timestamp())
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
                Activity activity = record.ahead
                        ? endings.get(i - mapped.activities().size())
                        : mapped.activities().get(i);
                record.vertex = EdgeOwner.of(directed, activity);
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
    }
}
