package dev.varve.ingestjob;

import dev.varve.kafka.client.BrokerException;
import dev.varve.kafka.client.Topics;
import dev.varve.state.internal.commit.StreamPosition;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.ChainingStrategy;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Runs after each source task. It sends rejected records to a side output, and reports how far each partition has been read. */
@SuppressWarnings("NullAway.Init") // Flink ships the operator, and then opens it.
final class AdmissionOperator extends AbstractStreamOperator<IngestRecord>
        implements OneInputStreamOperator<IngestRecord, IngestRecord> {
    static final OutputTag<IngestRecord> REJECTED = new OutputTag<>("rejected", TypeInformation.of(IngestRecord.class));
    static final OutputTag<byte[]> REPORTS = new OutputTag<>("reports", IngestJob.BYTES);

    private final IngestSettings settings;
    private transient Counter rejectedMetric;
    private transient Counter skippedMetric;
    private transient Int2ObjectOpenHashMap<PartitionProgress> partitions;
    private transient @Nullable Topics topics;
    private long rejected;
    private long skipped;
    private boolean finished;

    AdmissionOperator(IngestSettings settings) {
        this.settings = settings;
        chainingStrategy = ChainingStrategy.ALWAYS;
    }

    @Override
    public void open() {
        rejectedMetric = getMetricGroup().counter("rejectedRecords");
        skippedMetric = getMetricGroup().counter("skippedRecords");
        partitions = new Int2ObjectOpenHashMap<>();
    }

    @Override
    public void processElement(StreamRecord<IngestRecord> element) {
        IngestRecord record = element.getValue();
        PartitionProgress partition = partitions.computeIfAbsent(
                record.partition, (int number) -> new PartitionProgress(number, System.nanoTime()));
        if (record.position) {
            partition.reached(record.offset, record.end);
        } else if (record.isActivity()) {
            partition.readActivity(record.ahead ? StreamPosition.NEVER : record.time);
            output.collect(element);
        } else if (record.problem == null) {
            skipped++;
            skippedMetric.inc();
        } else {
            rejected++;
            rejectedMetric.inc();
            output.collect(REJECTED, element);
        }
    }

    @Override
    public void processWatermark(Watermark mark) {
        // The only one ends a bounded read, but earlier times may still be sent to the topic.
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) {
        if (!finished) {
            report();
        }
    }

    @Override
    public void finish() {
        finished = true;
        report();
    }

    @Override
    public void close() throws Exception {
        try (Topics closing = topics) {
            super.close();
        }
    }

    private void report() {
        long now = System.nanoTime();
        Map<Integer, Long> ends = ends(partitions
                .keySet()
                .intStream()
                .filter(number -> !finished && partitions.get(number).isSilent(now, settings.idleTimeout()))
                .boxed()
                .toList());
        List<ReaderReport.Partition> reports = new ArrayList<>();
        partitions.forEach((number, partition) -> reports.add(partition.report(
                now, ends.containsKey(number) ? OptionalLong.of(ends.get(number)) : OptionalLong.empty())));
        int reader = getRuntimeContext().getTaskInfo().getIndexOfThisSubtask();
        ReaderReport report =
                new ReaderReport(reader, reports, finished, System.currentTimeMillis(), rejected, skipped);
        output.collect(REPORTS, new StreamRecord<>(report.encode()));
        rejected = 0;
        skipped = 0;
    }

    /** Empty if the brokers do not answer. */
    private Map<Integer, Long> ends(List<Integer> silent) {
        if (silent.isEmpty()) {
            return Map.of();
        }
        try {
            topics = topics != null ? topics : new Topics(settings.kafka(), Duration.ofSeconds(2));
            return topics.ends(settings.topic(), silent);
        } catch (BrokerException unanswered) {
            return Map.of();
        }
    }
}
