package dev.varve.ingestjob;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.kafka.client.RecordSender;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** The sinks to Kafka. A record is flushed by the checkpoint that commits the data that it describes. */
final class OutputTopics {
    private static final int MAX_REASON_LENGTH = 500;
    /** Room for the headers and Kafka's framing. */
    private static final int OVERHEAD = 4096;

    private OutputTopics() {}

    static KafkaSink<ChangeRecord> changes(IngestSettings settings) {
        String topic = settings.changesTopic();
        return sink(settings, (change, context, timestamp) -> new ProducerRecord<>(topic, change.key, change.value));
    }

    /** A dead letter has the record's own key and value, so that it can be fixed and sent again. */
    static KafkaSink<IngestRecord> deadLetters(IngestPlan plan) {
        return sink(plan.settings(), (rejected, context, timestamp) -> {
            int room = Math.max(0, plan.largestDeadLetter() - OVERHEAD);
            byte[] key = truncate(rejected.key, room / 2);
            byte[] value = truncate(rejected.bytes, room - length(key));
            String reason = String.valueOf(rejected.problem);
            ProducerRecord<byte[], byte[]> letter =
                    new ProducerRecord<>(plan.settings().deadLetterTopic(), key, value);
            Map<String, Object> headers = new LinkedHashMap<>();
            headers.put("varve.reason", reason.substring(0, Math.min(MAX_REASON_LENGTH, reason.length())));
            headers.put("varve.topic", plan.settings().topic());
            headers.put("varve.partition", rejected.partition);
            headers.put("varve.offset", rejected.offset);
            headers.put("varve.timestamp", rejected.time);
            if (length(key) + length(value) < length(rejected.key) + length(rejected.bytes)) {
                headers.put("varve.truncated", true);
            }
            headers.forEach(
                    (name, text) -> letter.headers().add(name, text.toString().getBytes(UTF_8)));
            return letter;
        });
    }

    private static <T> KafkaSink<T> sink(IngestSettings settings, KafkaRecordSerializationSchema<T> records) {
        Properties producer = settings.kafka().properties(RecordSender.DEFAULTS);
        // Kafka's default batch size, which any topic accepts.
        producer.setProperty("batch.size", "16384");
        producer.setProperty("register.producer.metrics", "false");
        return KafkaSink.<T>builder()
                .setKafkaProducerConfig(producer)
                .setDeliveryGuarantee(DeliveryGuarantee.AT_LEAST_ONCE)
                .setRecordSerializer(records)
                .build();
    }

    private static byte @Nullable [] truncate(byte @Nullable [] bytes, int maxLength) {
        return bytes == null || bytes.length <= maxLength ? bytes : Arrays.copyOf(bytes, maxLength);
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }
}
