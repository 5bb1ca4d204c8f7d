package dev.varve.ingestjob.statetopic;

import static dev.varve.schemas.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.varve.kafka.client.Topics;
import dev.varve.schemas.BadInputException;
import dev.varve.state.internal.commit.StreamPosition;
import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.stream.StreamConflictException;
import dev.varve.state.internal.stream.StreamWriter;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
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
    private transient ListState<String> savedRuns;
    private transient StateSchedule schedule;
    /** The runs whose seals the state is known to follow: this one, and the one before it up to the seal that it ended with. */
    private transient List<String> runs;

    StatePlanner(StateSettings settings) {
        this.settings = settings;
        chainingStrategy = ChainingStrategy.ALWAYS;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        saved = context.getOperatorStateStore()
                .getListState(new ListStateDescriptor<>("published", StateDataflow.BYTES));
        savedRuns = context.getOperatorStateStore().getListState(new ListStateDescriptor<>("runs", Types.STRING));
        runs = new ArrayList<>();
        savedRuns.get().forEach(runs::add);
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
        try (Topics topics = new Topics(settings.kafka(), Duration.ofMinutes(1))) {
            // A run that has been replaced must not take the topic back.
            new StreamWriter(store.storage(), settings.owner()).entry();
            StateTopic topic = new StateTopic(settings);
            topic.createIfAbsent(topics);
            requireNoRival(topic.tail(), store);
            topic.takeOver(topics.maxRecordBytes(settings.topic())).close();
            StateTopic.Tail tail = topic.tail();
            requireNoRival(tail, store);

            StatePosition held = schedule.position();
            if (tail.isBlank()
                    && runs.contains(settings.run())
                    && held != null
                    && held.asOf() != StreamPosition.NEVER) {
                tail = tail.afterDeletion();
            }
            String found = tail.run() + " until " + tail.end();
            schedule.recover(tail, runs.contains(tail.run()) || runs.contains(found), store.latest());
            runs = List.of(settings.run(), found);
        } catch (StreamConflictException | BadInputException e) {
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
        savedRuns.update(runs);
    }

    /** Two jobs would fence each other for ever, so the one that finds a new seal of the other gives up. */
    private void requireNoRival(StateTopic.Tail tail, Store store) {
        StatePosition seal = tail.seal();
        if (seal != null
                && tail.end() != settings.endAtClaim()
                && !tail.run().equals(settings.run())
                && (tail.followsOtherThan(settings.sourceTopic()) || !store.retains(seal.commit()))) {
            throw new StreamConflictException("another job is publishing to " + quote(settings.topic())
                    + "; give each job its own --state-topic.");
        }
    }
}
