package dev.varve.ingestjob.statetopic;

import static dev.varve.schemas.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.state.StoreException;
import dev.varve.state.internal.codec.ByteSource;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.IOUtils;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Sends all tasks' records to the topic, seal by seal, with one transaction for each step. A task that is ahead of the
 * others waits in a queue.
 */
@SuppressWarnings("NullAway.Init") // Flink ships the operator, and then opens it.
final class StatePublisher extends AbstractStreamOperator<Void> implements OneInputStreamOperator<byte[], Void> {
    private static final long QUEUE_BYTES = 64 << 20;

    /** A longer step is committed in several transactions, since Kafka aborts one that takes too long. */
    private static final Duration MAX_TRANSACTION = Duration.ofMinutes(1);

    private static final long CHECK_EVERY_MILLIS = 15_000;

    private final StateSettings settings;
    private transient SpillingQueues queues;

    /** The marker that each task has reached, by task. */
    private transient Map<Integer, StateMessage> waiting;

    private transient @Nullable StateTransactions topic;
    private transient Counter published;

    private boolean hasUnsealedRecords;

    StatePublisher(StateSettings settings) {
        this.settings = settings;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A failure fails the task.
    public void open() {
        queues = new SpillingQueues(QUEUE_BYTES);
        waiting = new HashMap<>();
        published = getMetricGroup().counter("stateRecords");
        getProcessingTimeService().scheduleWithFixedDelay(now -> check(), CHECK_EVERY_MILLIS, CHECK_EVERY_MILLIS);
    }

    @Override
    public void processElement(StreamRecord<byte[]> element) {
        StateMessage message = StateMessage.decode(element.getValue());
        int tasks = message.tasks();

        if (waiting.containsKey(message.task())) {
            queues.add(message.task(), element.getValue());
            return;
        }
        accept(message);
        while (waiting.size() == tasks) {
            passMarker(requireNonNull(waiting.get(0)));
            waiting.clear();
            for (int task = 0; task < tasks; task++) {
                drain(task);
            }
        }
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) {
        if ((topic != null && topic.isOpen()) || !waiting.isEmpty()) {
            throw new IllegalStateException("a checkpoint has fallen within a step");
        }
    }

    @Override
    public void close() throws Exception {
        IOUtils.closeAll(topic, queues);
        super.close();
    }

    /** Also notices a deleted topic while no seal comes. */
    private void check() {
        if (topic != null && topic.isOlderThan(MAX_TRANSACTION)) {
            topic.commit();
        } else if (topic != null) {
            topic.checkWhileIdle();
        }
    }

    private void drain(int task) {
        while (!waiting.containsKey(task)) {
            byte[] next = queues.poll(task);
            if (next == null) {
                return;
            }
            accept(StateMessage.decode(next));
        }
    }

    private void accept(StateMessage message) {
        if (message.kind() != StateMessage.Kind.RECORDS) {
            waiting.put(message.task(), message);
            return;
        }
        for (ByteSource in = new ByteSource(message.body()); in.position() < message.body().length; ) {
            requireNonNull(topic).send(in.getBytes(), in.getBytes());
            published.inc();
        }
        hasUnsealedRecords = true;
    }

    private void passMarker(StateMessage marker) {
        switch (marker.kind()) {
            case START -> start(Long.parseLong(new String(marker.body(), UTF_8)));
            case RESET -> {
                LOG.warn(
                        "Warning: what {} told its consumers is no longer known, so it starts again with a reset record.",
                        settings.topic());
                sendToAll(StateRecords.reset(), List.of());
            }
            case SEAL, REVISION -> {
                if (hasUnsealedRecords || marker.kind() == StateMessage.Kind.SEAL) {
                    StatePosition position = StatePosition.decode(marker.body());
                    sendToAll(
                            StateRecords.seal(position, settings.scale()),
                            StateTopic.headers(position, settings.run()));
                }
                hasUnsealedRecords = false;
            }
            case COMMIT -> requireNonNull(topic).commit();
            case RECORDS -> throw new IllegalStateException("records are no marker");
        }
    }

    private void start(long expectedEnd) {
        topic = new StateTransactions(settings);
        if (new StateTopic(settings).tail().end() != expectedEnd) {
            throw new StoreException(quote(settings.topic())
                    + " changed while the job was starting; give each job its own --state-topic.");
        }
    }

    private void sendToAll(byte[] value, List<Header> headers) {
        published.inc(requireNonNull(topic).sendToAll(value, headers));
    }
}
