package dev.varve.kafka;

import dev.varve.kafka.client.BrokerException;
import dev.varve.schemas.VarveException;

/** Kafka or its schema registry cannot be reached, or refuses. The message holds no secret. */
public final class KafkaFailure extends VarveException {
    KafkaFailure(BrokerException cause) {
        super(cause.message(), null);
    }
}
