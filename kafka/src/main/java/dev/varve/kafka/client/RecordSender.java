package dev.varve.kafka.client;

import dev.varve.schemas.BadInputException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** An idempotent producer. If an asynchronous send fails, the next call throws the failure. */
public final class RecordSender implements AutoCloseable {
    /** The maximum size in bytes of a record that Varve sends, or that its own output topics accept. */
    public static final int MAX_RECORD_BYTES = 16 << 20;

    /** The configuration of the output topics that Varve creates. */
    public static final Map<String, String> OUTPUT_TOPIC_CONFIG =
            Map.of("max.message.bytes", Integer.toString(MAX_RECORD_BYTES));

    public static final Map<String, String> DEFAULTS = Map.of(
            "linger.ms",
            "10",
            "batch.size",
            "262144",
            "max.request.size",
            Integer.toString(MAX_RECORD_BYTES),
            "acks",
            "all");

    private final KafkaSettings settings;
    private final KafkaProducer<byte[], byte[]> producer;
    private final AtomicReference<BrokerException> failure = new AtomicReference<>();

    public RecordSender(KafkaSettings settings) {
        this.settings = settings;
        try {
            producer = new KafkaProducer<>(
                    settings.properties(DEFAULTS), new ByteArraySerializer(), new ByteArraySerializer());
        } catch (KafkaException e) {
            throw settings.failure("connect to Kafka", e);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback records any failure.
    public void send(ProducerRecord<byte[], byte[]> record) {
        throwAnyFailure();
        producer.send(record, (sent, error) -> {
            if (error != null) {
                failure.compareAndSet(
                        null, settings.failure("send to the topic " + BadInputException.quote(record.topic()), error));
            }
        });
    }

    public void flush() {
        producer.flush();
        throwAnyFailure();
    }

    /** Flushes, unless sending has already failed. */
    @Override
    public void close() {
        try {
            throwAnyFailure();
            flush();
        } finally {
            producer.close(Duration.ZERO);
        }
    }

    private void throwAnyFailure() {
        BrokerException failed = failure.get();
        if (failed != null) {
            // Throw a new exception: close() may throw while an earlier one propagates, and none can suppress itself.
            throw new BrokerException(failed.message());
        }
    }
}
