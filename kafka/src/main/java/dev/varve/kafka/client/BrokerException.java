package dev.varve.kafka.client;

import dev.varve.schemas.Message;
import dev.varve.schemas.VarveException;

/** Kafka or its schema registry is unreachable or refuses a request. The message contains no secret. */
public final class BrokerException extends VarveException {
    public BrokerException(Message message) {
        super(message, null);
    }
}
