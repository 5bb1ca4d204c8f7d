package dev.varve.ingestjob;

import static java.util.Objects.requireNonNull;

import dev.varve.ingestjob.StateCodec.PendingActivity;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.stream.StreamCommittable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MeterView;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/**
 * Turns each vertex's activities into versions, and gives the committer its part of each checkpoint's {@link StreamCommittable}.
 *
 * <p>Activities gather in memory. Before each checkpoint, or when memory is full, they go to the store as one segment,
 * and to {@link VertexVersionState} with one access for each bundle. Those of a period that is still open wait there
 * under a timer; when the watermark passes its end, they become the vertex's next version.
 */
@SuppressWarnings("NullAway.Init") // Flink ships the operator, and then opens it.
final class VersionOperator extends AbstractStreamOperator<byte[]>
        implements TwoInputStreamOperator<IngestRecord, byte[], byte[]>, Triggerable<String, VoidNamespace> {
    static final OutputTag<ChangeRecord> CHANGES = new OutputTag<>("changes", TypeInformation.of(ChangeRecord.class));

    private static final long MAX_BUFFER = 192L << 20;

    private final IngestPlan plan;
    private final ErasureWatch erasures;
    private transient ListState<byte[]> savedPosition;
    private transient KeyGroups keyGroups;
    private transient VertexVersionState state;
    private transient InternalTimerService<VoidNamespace> timers;
    private transient Map<Integer, ReaderReport> reports;
    private transient CommittableBuilder part;
    private transient ActivityBuffer bundles;
    private transient Counter activities;
    private transient Counter lateActivities;
    private transient long bufferBytes;
    private StreamPosition position;
    private long streamWatermark = StreamPosition.NEVER;
    private boolean rebuild = true;
    private boolean finished;

    VersionOperator(IngestPlan plan, ErasureWatch erasures) {
        this.plan = plan;
        this.erasures = erasures;
        position = plan.start();
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        savedPosition = context.getOperatorStateStore()
                .getUnionListState(new ListStateDescriptor<>("position", IngestJob.BYTES));
        for (byte[] saved : savedPosition.get()) {
            StreamPosition restored = StateCodec.committable(saved).to();
            // State that is older than the store lacks what was committed since.
            rebuild = !restored.covers(plan.start());
            position = plan.start().joinedWith(restored);
        }
        if (erasures.restore(context)) {
            erasures.awaitCommitted(position);
            rebuild = true;
        }
    }

    @Override
    public void open() throws Exception {
        keyGroups = new KeyGroups(getRuntimeContext().getTaskInfo());
        state = new VertexVersionState(getKeyedStateBackend(), plan.settings().period());
        timers = getInternalTimerService("seals", VoidNamespaceSerializer.INSTANCE, this);
        reports = new HashMap<>();
        part = new CommittableBuilder(plan);
        bundles = new ActivityBuffer();
        int tasks = getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks();
        bufferBytes = Math.min(MAX_BUFFER, Runtime.getRuntime().maxMemory() / 6 / tasks);
        activities = getMetricGroup().counter("activities");
        lateActivities = getMetricGroup().counter("lateActivities");
        getMetricGroup().meter("activitiesPerSecond", new MeterView(activities));
        getMetricGroup().gauge("watermark", () -> position.watermark());
        if (rebuild) {
            rebuildFromStore();
        }
    }

    @Override
    public void processElement1(StreamRecord<IngestRecord> element) throws Exception {
        IngestRecord record = element.getValue();
        byte[] bytes = requireNonNull(record.bytes);
        boolean late = record.time <= position.watermark()
                || (record.time <= streamWatermark && isBehindTheClock(record.time));
        part.add(StateCodec.decode(bytes), record.partition, record.offset, late);
        PendingActivity pending = new PendingActivity(record.vertex, bytes, record.partition, record.offset);
        bundles.add(keyGroups.of(record.vertex), plan.settings().snapshotOf(record.time), pending);
        activities.inc();
        lateActivities.inc(late ? 1 : 0);
        if (part.bytes() + bundles.bytes() > bufferBytes) {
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

    /** Tasks see this watermark at different moments, so it only decides lateness. Seals follow the reports. */
    @Override
    public void processWatermark(Watermark mark) {
        streamWatermark = mark.getTimestamp();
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
        erasures.snapshot(isFirstTask());
    }

    @Override
    public void onEventTime(InternalTimer<String, VoidNamespace> timer) throws Exception {
        NavigableMap<Long, List<byte[]>> due = bundles.take(keyGroups.of(timer.getKey()), timer.getTimestamp());
        ListState<byte[]> unsealed = state.unsealed(timer.getTimestamp());
        unsealed.get().forEach(due.computeIfAbsent(timer.getTimestamp(), same -> new ArrayList<>())::add);
        unsealed.clear();
        seal(due);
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
        for (int keyGroup : bundles.keyGroups()) {
            seal(bundles.take(keyGroup, position.sealed()));
            setCurrentKey(keyGroups.keyIn(keyGroup));
            for (Map.Entry<Long, List<byte[]>> period :
                    bundles.take(keyGroup, Long.MAX_VALUE).entrySet()) {
                state.unsealed(period.getKey()).addAll(period.getValue());
                timers.registerEventTimeTimer(VoidNamespace.INSTANCE, period.getKey());
            }
        }
        bundles = new ActivityBuffer();
    }

    /** Makes versions of one key group's bundles. */
    private void seal(NavigableMap<Long, List<byte[]>> periods) throws Exception {
        Map<String, NavigableMap<Long, List<PendingActivity>>> byVertex = new HashMap<>();
        periods.forEach((asOf, own) -> own.forEach(bundle -> StateCodec.forEach(bundle, pending -> {
            var byPeriod = byVertex.computeIfAbsent(pending.vertex(), same -> new TreeMap<>());
            byPeriod.computeIfAbsent(asOf, same -> new ArrayList<>(2)).add(pending);
        })));
        for (var vertex : byVertex.entrySet()) {
            setCurrentKey(vertex.getKey());
            Iterator<VertexVersionState.Entry> entries =
                    state.addVersions(vertex.getValue().keySet()).iterator();
            vertex.getValue().forEach((asOf, pending) -> {
                VertexVersionState.Entry entry = entries.next();
                part.addToSeal(asOf, pending.size(), entry.isNew());
                if (!plan.settings().changesTopic().isEmpty()) {
                    ChangeRecord.versions(vertex.getKey(), asOf, entry, pending, plan.settings())
                            .forEach(change -> output.collect(CHANGES, new StreamRecord<>(change)));
                }
            });
        }
    }

    /** Resets the state to the store's last commit. No checkpoint can complete meanwhile, so that commit is stable. */
    private void rebuildFromStore() throws Exception {
        state.clearVersions();
        List<Map.Entry<String, Long>> stale = new ArrayList<>();
        timers.forEachEventTimeTimer((none, asOf) -> stale.add(Map.entry((String) getCurrentKey(), asOf)));
        for (Map.Entry<String, Long> timer : stale) {
            setCurrentKey(timer.getKey());
            state.unsealed(timer.getValue()).clear();
            timers.deleteEventTimeTimer(VoidNamespace.INSTANCE, timer.getValue());
        }
        StoredVertices.read(plan.startingAt(position), keyGroups::owns, (vertex, versions, unsealed) -> {
            setCurrentKey(vertex);
            state.addVersions(versions);
            unsealed.forEach(each -> bundles.add(keyGroups.of(vertex), each.getKey(), each.getValue()));
            if (bundles.bytes() > bufferBytes) {
                flush();
            }
        });
    }

    private boolean isBehindTheClock(long time) {
        return !plan.settings().scale().isCalendar()
                || time <= System.currentTimeMillis() - plan.settings().outOfOrder();
    }

    private boolean isFirstTask() {
        return getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0;
    }
}
