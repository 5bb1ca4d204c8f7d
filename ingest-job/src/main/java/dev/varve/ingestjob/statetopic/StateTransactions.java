package dev.varve.ingestjob.statetopic;

import static dev.varve.schemas.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.kafka.client.BrokerException;
import dev.varve.kafka.client.Topics;
import dev.varve.state.StoreException;
import dev.varve.state.internal.stream.StreamConflictException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.Header;

/** Sends records to the state topic in transactions. None is committed unless the topic is still the one that was taken over. */
final class StateTransactions implements AutoCloseable {
    private static final byte[] NO_KEY = {};

    private final StateSettings settings;
    private final Topics topics;
    private final Optional<Topics.Layout> layout;
    private final KafkaProducer<byte[], byte[]> producer;
    private boolean open;
    private long openedAt;
    /** The transaction's largest record, which is to blame if Kafka refuses one for its size. */
    private byte[] largestKey = NO_KEY;

    private int largestBytes;

    /** Takes the topic over. */
    StateTransactions(StateSettings settings) {
        this.settings = settings;
        topics = new Topics(settings.kafka(), Duration.ofMinutes(1));
        try {
            layout = topics.layout(settings.topic());
            producer = new StateTopic(settings).takeOver(topics.maxRecordBytes(settings.topic()));
        } catch (RuntimeException e) {
            topics.close();
            throw e;
        }
    }

    boolean isOpen() {
        return open;
    }

    boolean isOlderThan(Duration age) {
        return open && System.nanoTime() - openedAt >= age.toNanos();
    }

    void send(byte[] key, byte[] value) {
        if (value.length > largestBytes) {
            largestKey = key;
            largestBytes = value.length;
        }
        send(new ProducerRecord<>(settings.topic(), key, value));
    }

    /** Returns the number of partitions. */
    int sendToAll(byte[] value, List<Header> headers) {
        int partitions = layout.map(Topics.Layout::partitions).orElse(1);
        for (int partition = 0; partition < partitions; partition++) {
            send(new ProducerRecord<>(settings.topic(), partition, NO_KEY, value, headers));
        }
        return partitions;
    }

    void commit() {
        if (!open) {
            return;
        }
        try {
            // Once all records have arrived, an unchanged topic is the one that has them.
            producer.flush();
            requireSameTopic();
            producer.commitTransaction();
        } catch (KafkaException e) {
            throw failure(e);
        }
        open = false;
        largestBytes = 0;
    }

    /** Differences mean nothing in a new topic, and added partitions would part a vertex's records. */
    private void requireSameTopic() {
        if (layout.isEmpty()
                || !topics.layout(settings.topic()).equals(layout)
                || producer.partitionsFor(settings.topic()).size()
                        != layout.get().partitions()) {
            throw changed();
        }
    }

    /** An idle job waits out an outage of the brokers. */
    void checkWhileIdle() {
        try (Topics impatient = new Topics(settings.kafka(), Duration.ofSeconds(2))) {
            if (!impatient.layout(settings.topic()).equals(layout)) {
                throw changed();
            }
        } catch (BrokerException unreachable) {
            // The topic is checked again before anything is committed.
        }
    }

    private StoreException changed() {
        return new StoreException("the topic " + quote(settings.topic())
                + " was deleted or has more partitions, so the job restarts to publish a whole snapshot.");
    }

    @Override
    public void close() {
        try (topics) {
            producer.close(Duration.ZERO);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed record fails its transaction.
    private void send(ProducerRecord<byte[], byte[]> record) {
        try {
            if (!open) {
                // Sending to a topic that is gone would wait for minutes.
                requireSameTopic();
                producer.beginTransaction();
                open = true;
                openedAt = System.nanoTime();
            }
            producer.send(record);
        } catch (KafkaException e) {
            throw failure(e);
        }
    }

    private RuntimeException failure(KafkaException cause) {
        if (ExceptionUtils.findThrowable(cause, RecordTooLargeException.class).isEmpty()) {
            return settings.kafka().failure("send to the topic " + quote(settings.topic()), cause);
        }
        return new SuppressRestartsException(new StreamConflictException("the record of the vertex "
                + quote(new String(largestKey, UTF_8)) + " takes " + largestBytes + " bytes, more than the topic "
                + quote(settings.topic())
                + " accepts; raise its max.message.bytes to " + 2L * largestBytes
                + (settings.kafka().given().containsKey("max.request.size")
                        ? ", and max.request.size in --kafka-config too,"
                        : ",")
                + " and start the job again."));
    }
}
