package dev.varve.ingestjob;

import dev.varve.state.internal.commit.StreamPosition;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.ChainingStrategy;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.OutputTag;

/**
 * Runs after each source task. It drops records that the store already has, which an old savepoint reads again; sends
 * rejected records to a side output; and reports how far the task has read.
 */
@SuppressWarnings("NullAway.Init") // Flink ships the operator, and then opens it.
final class AdmissionOperator extends AbstractStreamOperator<IngestRecord>
        implements OneInputStreamOperator<IngestRecord, IngestRecord> {
    static final OutputTag<IngestRecord> REJECTED = new OutputTag<>("rejected", TypeInformation.of(IngestRecord.class));
    static final OutputTag<byte[]> REPORTS = new OutputTag<>("reports", IngestJob.BYTES);

    private final IngestPlan plan;
    private transient Counter rejectedMetric;
    private transient Counter skippedMetric;
    /** For each partition, the next offset that is new to the store. */
    private long[] offsets = {};

    private long latest = StreamPosition.NEVER;
    private long watermark = StreamPosition.NEVER;
    private long rejected;
    private long skipped;
    private boolean idle;

    /** Flink ends idleness only with the next watermark, which may come after the next checkpoint. */
    private boolean readSinceReport;

    private boolean finished;

    AdmissionOperator(IngestPlan plan) {
        this.plan = plan;
        chainingStrategy = ChainingStrategy.ALWAYS;
    }

    @Override
    public void open() {
        rejectedMetric = getMetricGroup().counter("rejectedRecords");
        skippedMetric = getMetricGroup().counter("skippedRecords");
    }

    @Override
    public void processElement(StreamRecord<IngestRecord> element) {
        IngestRecord record = element.getValue();
        if (record.partition >= offsets.length) {
            long[] known = offsets;
            offsets = IntStream.rangeClosed(0, record.partition)
                    .mapToLong(i -> i < known.length ? known[i] : plan.start().offset(i))
                    .toArray();
        }
        if (record.offset < offsets[record.partition]) {
            return;
        }
        // No checkpoint falls between the activities of one record, since the source emits them in one call.
        offsets[record.partition] = record.continued ? record.offset : record.offset + 1;
        if (record.isActivity()) {
            latest = record.ahead ? latest : Math.max(latest, record.time);
            readSinceReport = true;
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

    /** Drops the final watermark of a bounded read, since earlier times may still be sent to the topic. */
    @Override
    public void processWatermark(Watermark mark) throws Exception {
        if (mark.getTimestamp() != Long.MAX_VALUE) {
            watermark = mark.getTimestamp();
            super.processWatermark(mark);
        }
    }

    @Override
    public void processWatermarkStatus(WatermarkStatus status) throws Exception {
        idle = status.isIdle();
        super.processWatermarkStatus(status);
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

    private void report() {
        Map<Integer, Long> read = new TreeMap<>();
        for (int partition = 0; partition < offsets.length; partition++) {
            read.put(partition, offsets[partition]);
        }
        StreamPosition position = new StreamPosition(read, latest, watermark, StreamPosition.NEVER);
        int reader = getRuntimeContext().getTaskInfo().getIndexOfThisSubtask();
        boolean quiet = (idle && !readSinceReport) || finished;
        ReaderReport report = new ReaderReport(reader, position, quiet, System.currentTimeMillis(), rejected, skipped);
        output.collect(REPORTS, new StreamRecord<>(report.encode()));
        rejected = 0;
        skipped = 0;
        readSinceReport = false;
    }
}
