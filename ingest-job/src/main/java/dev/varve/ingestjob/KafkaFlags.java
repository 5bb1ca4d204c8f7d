package dev.varve.ingestjob;

import dev.varve.kafka.client.KafkaSettings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that name the brokers and the topic. */
public final class KafkaFlags {
    @Option(
            names = "--bootstrap-servers",
            required = true,
            paramLabel = "HOST:PORT",
            description = "The Kafka brokers.")
    private String servers;

    @Option(names = "--topic", required = true, paramLabel = "TOPIC", description = "The topic of activities.")
    private String topic;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "A properties file of Kafka client settings, such as for SASL and TLS.")
    private @Nullable Path config;

    public String topic() {
        return topic;
    }

    public KafkaSettings settings() {
        return KafkaSettings.load(servers, config);
    }
}
