package dev.varve.kafka.client;

import dev.varve.schemas.BadInputException;
import dev.varve.schemas.Message;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The bootstrap servers and the user's client settings. The settings may hold secrets, so they are never shown. */
public record KafkaSettings(String servers, Map<String, String> given) implements Serializable {
    private static final Pattern SECRET_KEY = Pattern.compile(".*(password|jaas|secret|token|key|user\\.info).*");

    /** A file shared with other programs may set these, but Varve always sends and reads plain bytes. */
    private static final List<String> IGNORED_KEYS =
            List.of("key.serializer", "value.serializer", "key.deserializer", "value.deserializer", "transactional.id");

    public KafkaSettings {
        if (!servers.matches("\\s*[^\\s,@]+:\\d{1,5}\\s*(,\\s*[^\\s,@]+:\\d{1,5}\\s*)*")) {
            throw new BadInputException(
                    "the bootstrap servers must be HOST:PORT, or several with commas between them.");
        }
        given = Map.copyOf(given);
    }

    /** @param file in Java's properties format, or null for no settings */
    public static KafkaSettings load(String servers, @Nullable Path file) {
        Properties read = new Properties();
        if (file != null) {
            try (Reader in = Files.newBufferedReader(file)) {
                read.load(in);
            } catch (IOException | IllegalArgumentException e) {
                throw new BadInputException(
                        file + " cannot be read as Kafka's client properties; check the path and the file.", e);
            }
        }
        Map<String, String> given = new HashMap<>();
        read.stringPropertyNames().forEach(key -> given.put(key, read.getProperty(key)));
        return new KafkaSettings(servers, given);
    }

    /** The defaults, overridden by the user's settings. */
    public Properties properties(Map<String, String> defaults) {
        Properties all = new Properties();
        all.putAll(defaults);
        all.putAll(given);
        IGNORED_KEYS.forEach(all::remove);
        all.setProperty("bootstrap.servers", servers);
        return all;
    }

    /** Describes a failure for the user. The cause is dropped, since Kafka may quote a secret that it cannot parse. */
    public BrokerException failure(String action, Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null && !(root instanceof AuthenticationException)) {
            root = root.getCause();
        }
        if (root instanceof TimeoutException || root instanceof java.util.concurrent.TimeoutException) {
            return new BrokerException(Message.of(
                    "no Kafka broker answers at %s; check {bootstrap-servers}, that it is running, and whether it needs {kafka-config} for TLS or SASL.",
                    servers));
        }
        String advice = root instanceof AuthenticationException
                ? "check the credentials in {kafka-config}"
                : root instanceof AuthorizationException
                        ? "ask for the permission"
                        : "check the broker and {kafka-config}";
        String reason = Objects.toString(root.getMessage(), root.getClass().getSimpleName())
                .replaceFirst("\\.?\\s*$", "");
        return new BrokerException(
                Message.of("cannot %s at %s (%s); %s.", action, servers, redacted(reason), new Message(advice)));
    }

    @Override
    public String toString() {
        return servers;
    }

    /** Hides the values of secret settings, and any quoted word that is part of such a value. */
    private String redacted(String text) {
        String safe = text.replaceAll("\\s+", " ");
        for (Map.Entry<String, String> setting : given.entrySet()) {
            String secret = setting.getValue();
            if (SECRET_KEY.matcher(setting.getKey()).matches() && !secret.isBlank()) {
                Matcher quoted = Pattern.compile("'([^']+)'").matcher(safe.replace(secret, "[hidden]"));
                safe = quoted.replaceAll(word -> secret.contains(word.group(1)) ? "[hidden]" : "$0");
            }
        }
        return safe;
    }
}
