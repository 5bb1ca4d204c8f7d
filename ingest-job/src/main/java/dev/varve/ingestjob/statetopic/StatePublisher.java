package dev.varve.ingestjob.statetopic;

import static dev.varve.schemas.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.kafka.client.BrokerException;
import dev.varve.state.StoreException;
import dev.varve.state.internal.codec.ByteSource;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.IOUtils;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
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
    private static final long MAX_TRANSACTION_MILLIS = 60_000;

    private static final byte[] NO_KEY = {};

    private final StateSettings settings;
    private transient List<SpillingQueue> queues;

    /** The marker that each task has reached, by task. */
    private transient Map<Integer, StateMessage> waiting;

    private transient @Nullable KafkaProducer<byte[], byte[]> producer;
    private transient Counter published;

    private boolean inTransaction;
    private long transactionStart;
    private boolean hasUnsealedRecords;

    StatePublisher(StateSettings settings) {
        this.settings = settings;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A failure fails the task.
    public void open() {
        queues = new ArrayList<>();
        waiting = new HashMap<>();
        published = getMetricGroup().counter("stateRecords");
        getProcessingTimeService()
                .scheduleWithFixedDelay(
                        now -> {
                            if (now - transactionStart >= MAX_TRANSACTION_MILLIS) {
                                commit();
                            }
                        },
                        MAX_TRANSACTION_MILLIS / 4,
                        MAX_TRANSACTION_MILLIS / 4);
    }

    @Override
    public void processElement(StreamRecord<byte[]> element) throws IOException {
        StateMessage message = StateMessage.decode(element.getValue());
        int tasks = message.tasks();
        while (queues.size() < tasks) {
            queues.add(new SpillingQueue(QUEUE_BYTES / tasks));
        }
        if (waiting.containsKey(message.task())) {
            queues.get(message.task()).add(element.getValue());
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
        if (inTransaction || !waiting.isEmpty()) {
            throw new IllegalStateException("a checkpoint has fallen within a step");
        }
    }

    @Override
    public void close() throws Exception {
        if (producer != null) {
            producer.close(Duration.ZERO);
        }
        IOUtils.closeAll(queues);
        super.close();
    }

    private void drain(int task) throws IOException {
        while (!waiting.containsKey(task)) {
            byte[] next = queues.get(task).poll();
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
            send(new ProducerRecord<>(settings.topic(), in.getBytes(), in.getBytes()));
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
                    sendToAll(StateRecords.seal(position, settings.scale()), List.of(StateTopic.header(position)));
                }
                hasUnsealedRecords = false;
            }
            case COMMIT -> commit();
            case RECORDS -> throw new IllegalStateException("records are no marker");
        }
    }

    private void start(long expectedEnd) {
        StateTopic topic = new StateTopic(settings);
        producer = topic.takeOver();
        if (topic.tail().end() != expectedEnd) {
            throw new StoreException(
                    "another job is publishing to " + quote(settings.topic()) + "; give each its own --state-topic.");
        }
    }

    private void sendToAll(byte[] value, List<Header> headers) {
        requireNonNull(producer)
                .partitionsFor(settings.topic())
                .forEach(
                        each -> send(new ProducerRecord<>(settings.topic(), each.partition(), NO_KEY, value, headers)));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed record fails its transaction.
    private void send(ProducerRecord<byte[], byte[]> record) {
        try {
            if (!inTransaction) {
                requireNonNull(producer).beginTransaction();
                inTransaction = true;
                transactionStart = System.currentTimeMillis();
            }
            requireNonNull(producer).send(record);
            published.inc();
        } catch (KafkaException e) {
            throw failure(e);
        }
    }

    private void commit() {
        try {
            if (inTransaction) {
                requireNonNull(producer).commitTransaction();
            }
            inTransaction = false;
        } catch (KafkaException e) {
            throw failure(e);
        }
    }

    private BrokerException failure(KafkaException cause) {
        return settings.kafka().failure("send to the topic " + quote(settings.topic()), cause);
    }
}
