package dev.varve.ingestjob;

import static java.util.Objects.requireNonNull;

import dev.varve.ingestjob.StateCodec.PendingActivity;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.stream.StreamCommittable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MeterView;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/**
 * Gathers its vertices' activities in memory. Before each checkpoint, or when memory is full, it writes them to the store
 * as one segment of versions, and it gives the committer its part of each checkpoint's {@link StreamCommittable}. It has keyed
 * state only if there is a changes topic.
 */
@SuppressWarnings("NullAway.Init") // Flink ships the operator, and then opens it.
final class VersionOperator extends AbstractStreamOperator<byte[]>
        implements TwoInputStreamOperator<IngestRecord, byte[], byte[]>, Triggerable<String, VoidNamespace> {
    static final OutputTag<ChangeRecord> CHANGES = new OutputTag<>("changes", TypeInformation.of(ChangeRecord.class));
    private static final long MAX_BUFFER = 192L << 20;

    private final IngestPlan plan;
    private final ErasureWatch erasures;
    private final boolean publishes;
    private transient ListState<byte[]> savedPosition;

    /** Has an entry if the checkpoint is from a job without a changes topic. */
    private transient ListState<Boolean> savedWithoutVersions;

    private transient VersionPublisher versions;
    private transient Map<Integer, ReaderReport> reports;
    private transient CommittableBuilder part;
    private transient Counter activities;
    private transient Counter lateActivities;
    private transient long bufferBytes;
    private StreamPosition position;
    private boolean hasValidState;
    private boolean finished;

    VersionOperator(IngestPlan plan, ErasureWatch erasures) {
        this.plan = plan;
        this.erasures = erasures;
        publishes = !plan.settings().changesTopic().isEmpty();
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        savedPosition = context.getOperatorStateStore()
                .getUnionListState(new ListStateDescriptor<>("position", IngestJob.BYTES));
        savedWithoutVersions = context.getOperatorStateStore()
                .getUnionListState(new ListStateDescriptor<>("without versions", Types.BOOLEAN));
        position = plan.stored();
        for (byte[] saved : savedPosition.get()) {
            StreamPosition restored = StateCodec.committable(saved).to();
            // State that is older than the store lacks what was committed since.
            hasValidState = restored.covers(position);
            position = position.joinedWith(restored);
        }
        boolean erased = erasures.restore(context);
        if (erased || savedWithoutVersions.get().iterator().hasNext()) {
            hasValidState = false;
            if (publishes) {
                erasures.awaitCommitted(position);
            }
        }
    }

    @Override
    public void open() throws Exception {
        versions = new VersionPublisher(
                plan,
                this,
                new KeyGroups(getRuntimeContext().getTaskInfo()),
                new VertexVersionState(getKeyedStateBackend()),
                getInternalTimerService("seals", VoidNamespaceSerializer.INSTANCE, this),
                change -> output.collect(CHANGES, new StreamRecord<>(change)));
        reports = new HashMap<>();
        part = new CommittableBuilder(plan);
        int tasks = getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks();
        bufferBytes = Math.min(MAX_BUFFER, Runtime.getRuntime().maxMemory() / 6 / tasks);
        activities = getMetricGroup().counter("activities");
        lateActivities = getMetricGroup().counter("lateActivities");
        getMetricGroup().meter("activitiesPerSecond", new MeterView(activities));
        getMetricGroup().gauge("watermark", () -> position.watermark());
        if (!publishes || !hasValidState) {
            versions.clear();
        }
        if (publishes && !hasValidState) {
            versions.rebuild(position, bufferBytes);
        }
    }

    /** No record touches keyed state by itself, so Flink need not encode its key. */
    @Override
    public boolean hasKeyContext1() {
        return false;
    }

    @Override
    public void processElement1(StreamRecord<IngestRecord> element) throws Exception {
        IngestRecord record = element.getValue();
        byte[] bytes = requireNonNull(record.bytes);
        boolean late = record.time <= position.watermark();
        part.add(StateCodec.decode(bytes), record.partition, record.offset, late);
        if (publishes) {
            versions.add(new PendingActivity(record.vertex, bytes, record.partition, record.offset), record.time);
        }
        activities.inc();
        lateActivities.inc(late ? 1 : 0);
        if (part.bytes() + versions.bytes() > bufferBytes) {
            flush();
        }
    }

    @Override
    public void processElement2(StreamRecord<byte[]> element) {
        ReaderReport report = ReaderReport.decode(element.getValue());
        reports.put(report.reader(), report);
        if (isFirstTask()) {
            part.addLeftOut(report.rejected(), report.skipped());
        }
    }

    @Override
    public void processWatermark(Watermark mark) {
        // Tasks would see a watermark at different moments, so they work it out from the reports.
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) throws Exception {
        if (!finished) {
            emitCommittable();
        }
    }

    @Override
    public void finish() throws Exception {
        finished = true;
        emitCommittable();
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        byte[] saved = StateCodec.versioned(StreamCommittable.emptyAt(position).encode());
        savedPosition.update(isFirstTask() ? List.of(saved) : List.of());
        savedWithoutVersions.update(isFirstTask() && !publishes ? List.of(true) : List.of());
        erasures.snapshot(isFirstTask());
    }

    @Override
    public void onEventTime(InternalTimer<String, VoidNamespace> timer) throws Exception {
        versions.onTimer(timer.getKey(), timer.getTimestamp());
    }

    @Override
    public void onProcessingTime(InternalTimer<String, VoidNamespace> timer) {
        throw new IllegalStateException("no timer is set by the clock");
    }

    private void emitCommittable() throws Exception {
        erasures.requireNoNewErasure();
        position = ReaderReport.positionAfter(position, reports.values(), plan.settings());
        super.processWatermark(new Watermark(position.watermark()));
        flush();
        output.collect(new StreamRecord<>(part.build(position).encode()));
        part = new CommittableBuilder(plan);
    }

    private void flush() throws Exception {
        part.writeSegment();
        versions.flush(position.sealed());
    }

    private boolean isFirstTask() {
        return getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0;
    }
}
