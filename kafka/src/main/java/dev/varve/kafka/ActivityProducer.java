package dev.varve.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.write.ActivityJson;
import dev.varve.kafka.client.BrokerException;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.client.RecordSender;
import dev.varve.kafka.client.Topics;
import dev.varve.kafka.wire.AvroRecords;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Internal;
import dev.varve.schemas.TimeScale;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Sends activities to a Kafka topic. Activities with the same {@code src} go to the same partition, and so keep their
 * order. To order activities with equal times across vertices, give them a {@code seq}. A producer is thread-safe.
 *
 * <p>Sending is asynchronous. A later call throws any failure as a {@link KafkaFailure}, at the latest {@link #flush}
 * or {@link #close}.
 */
public final class ActivityProducer implements AutoCloseable {
    private final RecordSender sender;
    private final String topic;
    private final Encoding encoding;

    private ActivityProducer(KafkaSettings settings, String topic, Encoding encoding) {
        try (Topics topics = new Topics(settings)) {
            topics.createIfAbsent(topic, Optional.empty(), Map.of());
            sender = new RecordSender(settings);
        } catch (BrokerException e) {
            throw new KafkaFailure(e);
        }
        this.topic = topic;
        this.encoding = encoding;
    }

    /** Connects a producer that sends Avro, and creates the topic if it does not exist. */
    public static ActivityProducer connect(String bootstrapServers, String topic) {
        return connect(bootstrapServers, topic, Encoding.AVRO, Map.of());
    }

    /**
     * Connects a producer that sends the given encoding, and creates the topic if it does not exist.
     *
     * @param clientSettings Kafka client properties, such as {@code security.protocol}
     */
    public static ActivityProducer connect(
            String bootstrapServers, String topic, Encoding encoding, Map<String, String> clientSettings) {
        return new ActivityProducer(new KafkaSettings(bootstrapServers, clientSettings), topic, encoding);
    }

    /** Queues an activity for sending, and returns without waiting for the brokers. */
    public void send(Activity activity) {
        send(activity, TimeScale.DATES);
    }

    /** Like {@link #send(Activity)}, but JSON holds the time as a number if times are counters. */
    @Internal
    public void send(Activity activity, TimeScale scale) {
        TimeScale jsonScale = scale == TimeScale.TICKS ? scale : TimeScale.DATES;
        byte[] value =
                encoding == Encoding.AVRO ? AvroRecords.encode(activity) : ActivityJson.toBytes(activity, jsonScale);
        byte[] key = activity.src().getBytes(UTF_8);
        translateFailure(() -> sender.send(new ProducerRecord<>(topic, key, value)));
    }

    /** Waits until the brokers have acknowledged every activity sent so far. */
    public void flush() {
        translateFailure(sender::flush);
    }

    /** Flushes, and then closes the connection. */
    @Override
    public void close() {
        translateFailure(sender::close);
    }

    private static void translateFailure(Runnable call) {
        try {
            call.run();
        } catch (BrokerException e) {
            throw new KafkaFailure(e);
        }
    }
}
