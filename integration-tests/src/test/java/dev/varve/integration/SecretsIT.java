package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.broker.EmbeddedBroker;
import dev.varve.state.internal.store.Store;
import dev.varve.testkit.Await;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A broker that wants SASL/PLAIN, and where its password must not turn up. */
@Timeout(180)
class SecretsIT {
    private static final String PASSWORD = "correct-horse-battery";
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"me\" password=\"";

    @TempDir
    Path home;

    @Test
    void thePasswordReachesNoLogNoFileOfTheStoreAndNoPageOfFlinks() throws Exception {
        try (EmbeddedBroker broker = new EmbeddedBroker(
                home.resolve("kafka"),
                0,
                Map.of(
                        "listener.security.protocol.map",
                        "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                        "sasl.enabled.mechanisms",
                        "PLAIN",
                        "sasl.mechanism.inter.broker.protocol",
                        "PLAIN",
                        "listener.name.client.plain.sasl.jaas.config",
                        LOGIN + PASSWORD + "\" user_me=\"" + PASSWORD + "\";"))) {
            Varve.Outcome refused = produce(broker, "wrong-" + PASSWORD);
            assertThat(refused.exit()).isEqualTo(1);
            assertThat(refused.err()).contains("check the credentials").doesNotContain(PASSWORD);
            produce(broker, PASSWORD).rows();

            Path log = home.resolve("log");
            Store store = Store.at(home.resolve("g"));
            Process job = Varve.process(
                            List.of(Varve.QUICK_START),
                            "ingest",
                            "--graph",
                            store,
                            "--bootstrap-servers",
                            broker.address(),
                            "--topic",
                            "t",
                            "--snapshot-every",
                            "1d",
                            "--changes-topic",
                            "changes",
                            "--kafka-config",
                            home.resolve("client.properties"),
                            "--verbose")
                    .redirectOutput(log.toFile())
                    .start();
            try {
                Await.until(() -> store.exists() && store.latest().activities() == 1);
                assertThat(dashboard(Files.readString(log)))
                        .contains("Version vertices")
                        .doesNotContain(PASSWORD);
            } finally {
                job.destroy();
                job.waitFor();
            }
            assertThat(Files.readString(log))
                    .contains("sasl.jaas.config = [hidden]", "Ingested 1 activity")
                    .doesNotContain(PASSWORD);
            try (Stream<Path> files = Files.walk(home.resolve("g"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
                            .as(file.toString())
                            .doesNotContain(PASSWORD);
                }
            }
        }
    }

    private Varve.Outcome produce(EmbeddedBroker broker, String password) throws IOException {
        Path config = Files.writeString(
                home.resolve("client.properties"),
                "security.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\nsasl.jaas.config=" + LOGIN + password
                        + "\";\n");
        return Varve.piping(
                "a b 1700000000\n",
                "produce",
                "-",
                "--bootstrap-servers",
                broker.address(),
                "--topic",
                "t",
                "--kafka-config",
                config,
                "--verbose");
    }

    /** The pages from which Flink's dashboard shows a job and its settings. */
    private static String dashboard(String log) throws IOException {
        String api = find("dashboard is at (http://127.0.0.1:\\d+)", log);
        String job = "/jobs/" + find("\"id\":\"(\\w+)\"", get(api + "/jobs"));
        StringBuilder pages = new StringBuilder();
        for (String page : List.of(
                "/jobmanager/config",
                "/jobmanager/environment",
                job,
                job + "/config",
                job + "/plan",
                job + "/jobmanager/config",
                job + "/exceptions")) {
            pages.append(get(api + page));
        }
        return pages.toString();
    }

    private static String find(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    private static String get(String url) throws IOException {
        try (InputStream page = URI.create(url).toURL().openStream()) {
            return new String(page.readAllBytes(), UTF_8);
        }
    }
}
