package dev.varve.ingestjob;

import static java.util.Objects.requireNonNull;

import dev.varve.kafka.client.BrokerException;
import dev.varve.kafka.client.Topics;
import dev.varve.state.internal.storage.StoreIo;
import dev.varve.state.internal.stream.StreamCommittable;
import dev.varve.state.internal.stream.StreamConflictException;
import dev.varve.state.internal.stream.StreamWriter;
import java.time.Duration;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.ChainingStrategy;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Joins the keyed tasks' parts into one committable per checkpoint, and commits it once the checkpoint is complete. A
 * checkpoint holds the committables that may still be uncommitted. After a restore they are committed again, and the
 * store uses their offsets to skip those that it already has.
 */
@SuppressWarnings("NullAway.Init") // Flink ships the operator, and then opens it.
final class Committer extends AbstractStreamOperator<Void> implements OneInputStreamOperator<byte[], Void> {
    private final IngestPlan plan;
    private transient ListState<byte[]> saved;
    private transient NavigableMap<Long, StreamCommittable> pending;
    private transient StreamCommittable open;
    private transient StreamWriter writer;
    private transient @Nullable PostCommitActions postCommit;
    private transient @Nullable Topics topics;
    private long lastCommit;

    Committer(IngestPlan plan) {
        this.plan = plan;
        // In a task of its own, its input ends only after the sinks before it have flushed.
        chainingStrategy = ChainingStrategy.HEAD;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        saved = context.getOperatorStateStore().getListState(new ListStateDescriptor<>("batches", IngestJob.BYTES));
        pending = new TreeMap<>();
        writer = new StreamWriter(plan.openStore().storage(), plan.owner());
        topics = new Topics(plan.settings().kafka(), Duration.ofSeconds(2));
        postCommit = new PostCommitActions(plan);
        try {
            requireNonNull(postCommit).repeatLastSeals(writer.entry());
            for (byte[] restored : saved.get()) {
                commit(StateCodec.committable(restored));
            }
            open = StreamCommittable.emptyAt(writer.entry().position());
        } catch (StreamConflictException e) {
            throw new SuppressRestartsException(e);
        }
        getMetricGroup().gauge("lastCommit", () -> lastCommit);
    }

    @Override
    public void processElement(StreamRecord<byte[]> part) {
        open = open.plus(StreamCommittable.decode(part.getValue()));
    }

    /** The state ends with an empty committable, so that a restore fails if the store lacks earlier commits. */
    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        if (!open.isEmpty()) {
            pending.put(context.getCheckpointId(), open);
            open = StreamCommittable.emptyAt(open.to());
        }
        saved.update(Stream.concat(pending.values().stream(), Stream.of(open))
                .map(committable -> StateCodec.versioned(committable.encode()))
                .toList());
    }

    @Override
    public void notifyCheckpointComplete(long checkpoint) throws Exception {
        super.notifyCheckpointComplete(checkpoint);
        commitUpTo(checkpoint);
    }

    /** Nothing can be published after the last checkpoint, so a job with a state topic commits the rest of its input before that. */
    @Override
    public void finish() {
        if (!plan.settings().stateTopic().isEmpty()) {
            pending.put(Long.MAX_VALUE, open);
            open = StreamCommittable.emptyAt(open.to());
            commitUpTo(Long.MAX_VALUE);
        }
    }

    @Override
    public void close() throws Exception {
        try (Topics closedSecond = topics;
                PostCommitActions closedFirst = postCommit) {
            super.close();
        }
    }

    private void commitUpTo(long checkpoint) {
        try {
            // Even a job with nothing to commit should learn that it has been replaced.
            StoreIo.call("read " + plan.store(), writer::entry);
            NavigableMap<Long, StreamCommittable> complete = pending.headMap(checkpoint, true);
            requireSameTopic();
            while (!complete.isEmpty()) {
                commit(complete.firstEntry().getValue());
                complete.pollFirstEntry();
            }
        } catch (StreamConflictException e) {
            throw new SuppressRestartsException(e);
        }
    }

    private void commit(StreamCommittable committable) {
        StoreIo.call("write to " + plan.store(), () -> writer.commit(committable))
                .ifPresent(manifest -> {
                    lastCommit = manifest.number();
                    requireNonNull(postCommit)
                            .committed(manifest, committable.counts().activities());
                });
    }

    /** In a recreated topic that has grown past its old offsets, a consumer would silently continue from them. */
    private void requireSameTopic() {
        try {
            String topic = plan.settings().topic();
            if (!requireNonNull(topics).id(topic).orElse(plan.topicId()).equals(plan.topicId())) {
                throw IngestPlan.recreated(topic);
            }
        } catch (BrokerException unreachable) {
            // Records that were read before the brokers became unreachable are still valid.
        }
    }
}
