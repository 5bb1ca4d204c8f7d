package dev.varve.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.broker.EmbeddedBroker;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.kafka.client.Topics;
import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import dev.varve.testkit.Histories;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ActivityProducerIT {
    @TempDir
    Path data;

    @Test
    void whatIsSentOutlastsARestartOfTheBrokerAndWhatIsRefusedIsThrown() {
        try (EmbeddedBroker broker = new EmbeddedBroker(data, 0, Map.of())) {
            try (ActivityProducer producer = ActivityProducer.connect(broker.address(), "calls")) {
                Histories.random(1, 100, 10).forEach(producer::send);
            }
            ActivityProducer producer = ActivityProducer.connect(broker.address(), "calls");
            String large = "x".repeat(1 << 20);
            producer.send(Activity.vertex(0, Op.ADD_VERTEX, "a").withProperties(Map.of("p", large, "q", large)));
            assertThatThrownBy(producer::close)
                    .isInstanceOf(KafkaFailure.class)
                    .hasMessageContaining("send to the topic 'calls'");
            assertThatThrownBy(() -> new EmbeddedBroker(data, 0, Map.of()))
                    .hasMessageContaining("another broker is using");
            assertThatThrownBy(() -> new EmbeddedBroker(data.resolve("b"), broker.port(), Map.of()))
                    .hasMessageContaining("is taken");
        }
        try (EmbeddedBroker broker = new EmbeddedBroker(data, 0, Map.of());
                Topics topics = new Topics(new KafkaSettings(broker.address(), Map.of()))) {
            assertThat(topics.require("calls").ends().values().stream()
                            .mapToLong(end -> end)
                            .sum())
                    .isEqualTo(100);
        }
    }

    @Test
    void aSettingThatKafkaCannotParseIsNotQuoted() {
        Map<String, String> settings = Map.of(
                "security.protocol",
                "SASL_PLAINTEXT",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                "org.apache.kafka.common.security.plain.PlainLoginModule required password hunter2;");
        assertThatThrownBy(() -> ActivityProducer.connect("127.0.0.1:1", "calls", Encoding.JSON, settings))
                .isInstanceOf(KafkaFailure.class)
                .hasMessageContaining("[hidden]")
                .hasMessageNotContaining("hunter2")
                .hasNoCause();
    }
}
