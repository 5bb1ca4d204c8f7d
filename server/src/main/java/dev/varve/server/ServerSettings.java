package dev.varve.server;

import dev.varve.algorithms.EngineSettings;
import dev.varve.formats.mapping.TimeLimits;
import dev.varve.kafka.client.KafkaSettings;
import dev.varve.server.http.AccessFilter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a server runs.
 *
 * @param port 0 for any that is free
 * @param timeLimit for a request, including its time in the queue
 * @param memory the bytes of heap for one algorithm's run
 * @param kafka for the lag, and for continuous queries' topics; or null
 * @param jars with users' programs
 * @param limits for the times of activities that requests add
 */
public record ServerSettings(
        String host,
        int port,
        AccessFilter accessFilter,
        boolean readOnly,
        Duration timeLimit,
        long memory,
        @Nullable KafkaSettings kafka,
        List<Path> jars,
        TimeLimits limits) {
    public static final int DEFAULT_PORT = 8080;

    /** Two requests, two continuous queries and a SQL statement may run an algorithm at once. */
    public static final long DEFAULT_MEMORY = Runtime.getRuntime().maxMemory() / 5;

    /** On loopback, with no token. */
    public static ServerSettings local(int port, @Nullable KafkaSettings kafka) {
        AccessFilter access = new AccessFilter(null, Set.of());
        return new ServerSettings(
                "127.0.0.1",
                port,
                access,
                false,
                Duration.ofMinutes(1),
                DEFAULT_MEMORY,
                kafka,
                List.of(),
                TimeLimits.NONE);
    }

    EngineSettings engineSettings() {
        return new EngineSettings(Runtime.getRuntime().availableProcessors(), 0, true, memory);
    }
}
