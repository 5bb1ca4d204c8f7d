package dev.varve.kafka;

import dev.varve.schemas.Internal;
import dev.varve.schemas.VarveException;
import org.jspecify.annotations.Nullable;

/** Kafka or its schema registry cannot be reached, or refuses. The message holds no secret. */
public final class KafkaFailure extends VarveException {
    @Internal
    public KafkaFailure(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
