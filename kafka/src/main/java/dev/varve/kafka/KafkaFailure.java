package dev.varve.kafka;

import dev.varve.kafka.client.BrokerException;
import dev.varve.schemas.VarveException;

/** Thrown when Kafka or its schema registry is unreachable or refuses a request. The message contains no secret. */
public final class KafkaFailure extends VarveException {
    KafkaFailure(BrokerException cause) {
        super(cause.message(), null);
    }
}
