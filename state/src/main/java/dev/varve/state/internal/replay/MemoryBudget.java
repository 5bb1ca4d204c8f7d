package dev.varve.state.internal.replay;

import dev.varve.schemas.Message;
import dev.varve.schemas.VarveException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts roughly what one query holds in the heap. Caches that all queries share do not count. Not thread-safe. */
public final class MemoryBudget {
    public static final long UNLIMITED = Long.MAX_VALUE;
    public static final Message EXCEEDED = new Message(
            "this needs more memory than a query may take; ask for fewer snapshots or vertices, or start the server with more {serve-memory}.");

    private long left;

    /** A query holds more than it may. */
    public static final class ExceededException extends VarveException {
        public ExceededException() {
            super(EXCEEDED, null);
        }
    }

    public MemoryBudget(long bytes) {
        left = bytes;
    }

    /** What a query that works in passes may use for each. */
    public static long forPasses(long bytes) {
        return Math.min(bytes, Runtime.getRuntime().maxMemory() / 2);
    }

    /** About how much heap some properties take. */
    public static long bytesOf(Map<String, ? extends @Nullable Object> properties) {
        long bytes = 0;
        for (Object value : properties.values()) {
            bytes += 150 + bytesOfValue(value);
        }
        return bytes;
    }

    /** @throws ExceededException if that is more than is left */
    public void take(long bytes) {
        left -= bytes;
        if (left < 0) {
            throw new ExceededException();
        }
    }

    private static long bytesOfValue(@Nullable Object value) {
        return value instanceof List<?> list
                ? list.stream().mapToLong(element -> 50 + bytesOfValue(element)).sum()
                : value instanceof String text ? 2L * text.length() : 0;
    }
}
