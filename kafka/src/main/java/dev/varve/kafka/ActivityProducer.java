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
 * Sends activities to a topic. Those of one {@code src} go to one partition, and so keep their order; to order activities
 * of equal time across vertices, give them a {@code seq}. Threads may share a producer.
 *
 * <p>Sending does not wait. A failure is thrown as a {@link KafkaFailure} from a later call, at the latest from {@link
 * #flush} or {@link #close}.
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

    /** Sends Avro, and creates the topic if need be. */
    public static ActivityProducer connect(String bootstrapServers, String topic) {
        return connect(bootstrapServers, topic, Encoding.AVRO, Map.of());
    }

    /** @param clientSettings Kafka's own, such as {@code security.protocol} */
    public static ActivityProducer connect(
            String bootstrapServers, String topic, Encoding encoding, Map<String, String> clientSettings) {
        return new ActivityProducer(new KafkaSettings(bootstrapServers, clientSettings), topic, encoding);
    }

    public void send(Activity activity) {
        send(activity, TimeScale.DATES);
    }

    /** As {@link #send(Activity)}; JSON gives a counter as a number. */
    @Internal
    public void send(Activity activity, TimeScale scale) {
        byte[] value = encoding == Encoding.AVRO
                ? AvroRecords.encode(activity)
                : ActivityJson.toBytes(activity, scale == TimeScale.TICKS ? scale : TimeScale.DATES);
        translating(() -> sender.send(new ProducerRecord<>(topic, activity.src().getBytes(UTF_8), value)));
    }

    /** Waits until the brokers have all that was sent. */
    public void flush() {
        translating(sender::flush);
    }

    /** Flushes first. */
    @Override
    public void close() {
        translating(sender::close);
    }

    private static void translating(Runnable call) {
        try {
            call.run();
        } catch (BrokerException e) {
            throw new KafkaFailure(e);
        }
    }
}
