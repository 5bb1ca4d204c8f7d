package dev.varve.ingestjob.statetopic;

import static java.util.Objects.requireNonNull;

import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.stream.StreamConflictException;
import dev.varve.state.internal.stream.StreamWriter;
import java.io.IOException;
import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.ChainingStrategy;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Runs the {@link StateSchedule} after each checkpoint, when the committer before it has committed. */
@SuppressWarnings("NullAway.Init") // Flink ships the operator, and then opens it.
final class StatePlanner extends AbstractStreamOperator<byte[]> implements OneInputStreamOperator<Void, byte[]> {
    private final StateSettings settings;
    private transient ListState<byte[]> saved;
    private transient StateSchedule schedule;

    StatePlanner(StateSettings settings) {
        this.settings = settings;
        chainingStrategy = ChainingStrategy.ALWAYS;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        saved = context.getOperatorStateStore()
                .getListState(new ListStateDescriptor<>("published", StateDataflow.BYTES));
        StatePosition restored = null;
        for (byte[] bytes : saved.get()) {
            restored = StatePosition.decode(bytes);
        }
        schedule = new StateSchedule(
                Store.named(settings.store()),
                settings.sourceTopic(),
                restored,
                step -> output.collect(new StreamRecord<>(step.encode())));
    }

    @Override
    public void open() throws IOException {
        Store store = Store.named(settings.store());
        try {
            // A run that has been replaced must not take the topic back.
            new StreamWriter(store.storage(), settings.owner()).entry();
            StateTopic topic = new StateTopic(settings);
            topic.takeOver().close();
            schedule.recover(topic.tail(), store.latest());
        } catch (StreamConflictException e) {
            throw new SuppressRestartsException(e);
        }
    }

    @Override
    public void processElement(StreamRecord<Void> none) {
        throw new IllegalStateException("the committer emits nothing");
    }

    /** A timer does the work, since none fires once a stopping job has ended its output. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A failure fails the task.
    public void notifyCheckpointComplete(long checkpoint) throws Exception {
        super.notifyCheckpointComplete(checkpoint);
        getProcessingTimeService().registerTimer(0, now -> schedule.advance());
    }

    @Override
    public void finish() {
        schedule.advance();
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        saved.update(List.of(requireNonNull(schedule.position()).encode()));
    }
}
